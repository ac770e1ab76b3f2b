import { CodecError } from '../../core/errors.ts';
import { DEFAULT_MAX_WINDOW_BYTES, KiB } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { describeBytes } from '../../core/units.ts';
import * as at from './kernels/layout.ts';
import type { Workspace } from './workspace.ts';

const SMALLEST_DICTIONARY_BYTES = 4 * KiB;
/** The ring is this much longer than the dictionary, so that a copy that overshoots spoils nothing within reach. */
const SPARE_BYTES = 512;

export function checkDictionarySize(bytes: number, { maxWindowSize }: Settings, bitOffset: number): void {
  const limitBytes = maxWindowSize ?? DEFAULT_MAX_WINDOW_BYTES;
  if (bytes <= limitBytes) return;
  const reason = `The data has a dictionary of ${describeBytes(bytes)}, which is over the maxWindowSize of ${describeBytes(limitBytes)}`;
  throw new CodecError('limit', reason, bitOffset, 'maxWindowSize');
}

/** What matches copy from. It grows with the output, never on a header's word, and once full it wraps round. */
export class Window {
  dictionaryBytes = 0;
  /** Since the last reset. */
  outputBytes = 0;
  private ringEnd = 0;
  private readonly workspace: Workspace;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  reset(dictionaryBytes: number): void {
    const { workspace } = this;
    this.dictionaryBytes = Math.max(dictionaryBytes, SMALLEST_DICTIONARY_BYTES);
    this.outputBytes = 0;
    this.ringEnd = at.WINDOW + Math.max(this.dictionaryBytes, 2 * at.STEP_BYTES) + SPARE_BYTES;
    workspace.set(at.DICTIONARY_BYTES, this.dictionaryBytes);
    workspace.set(at.WRAP_BYTES, 0);
    workspace.set(at.OUTPUT, at.WINDOW);
    workspace.kernel.bytes[at.WINDOW - 1] = 0;
  }

  /** Makes room for some of `wantedBytes` more, and returns the addresses of that room. */
  prepare(wantedBytes: number): { start: number; limit: number } {
    const { workspace } = this;
    let start = workspace.get(at.OUTPUT);
    if (start >= this.ringEnd) {
      // The model looks at the low bits of the address, so they stay as they are.
      const restart = at.WINDOW + (start % 16);
      workspace.kernel.bytes.copyWithin(
        at.WINDOW - at.LEAD_BYTES,
        start - (start % 16) - at.LEAD_BYTES,
        start,
      );
      workspace.set(at.WRAP_BYTES, start - restart);
      workspace.set(at.OUTPUT, (start = restart));
    }
    const limit = Math.min(start + Math.min(wantedBytes, at.STEP_BYTES), this.ringEnd);
    if (limit + at.PACKET_OUTPUT_BYTES > workspace.kernel.bytes.length) {
      // Growing by an eighth keeps the number of times small; pages that are never written cost nothing.
      workspace.reserve(Math.min(limit + Math.floor(limit / 8), this.ringEnd) + at.PACKET_OUTPUT_BYTES);
    }
    return { start, limit };
  }

  /** Takes in the bytes that were just written, and returns a view of them. */
  commit(start: number, end: number): Uint8Array {
    this.workspace.set(at.OUTPUT, end);
    this.outputBytes += end - start;
    return this.workspace.kernel.bytes.subarray(start, end);
  }
}
