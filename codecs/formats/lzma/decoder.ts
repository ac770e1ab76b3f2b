/** Decodes runs of range-coded packets: all of a .lzma file or lzip member, or one LZMA2 chunk. */
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, cutShort, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { KiB } from '../../core/limits.ts';
import { tolerate, type NoticeStep } from '../../core/notices.ts';
import type { Trace } from '../../structure/trace.ts';
import * as at from './kernels/layout.ts';
import { Survey, type RunOutline } from './survey.ts';
import { Window } from './window.ts';
import { Workspace } from './workspace.ts';

const START_BYTES = 5;
const STEP_INPUT_BYTES = 64 * KiB;

export interface Run {
  /** Without it, the run must end with an end marker. */
  unpackedBytes?: number;
  /** Only a chunk has this, and a chunk has no end marker. */
  packedBytes?: number;
  /** The range coder's first and last bytes, on which no packet depends, may be wrong at the price of a notice. */
  isLenient?: boolean;
  outline?: RunOutline;
}

/** Where a run must end, in the file and in the window's count of output. Either may be infinite. */
interface Bounds {
  inputEnd: number;
  outputEnd: number;
  hasMetMarker: boolean;
  isLenient: boolean;
}

export class LzmaDecoder {
  readonly workspace = new Workspace();
  readonly window = new Window(this.workspace);
  private readonly input: Input;
  private readonly survey: Survey | undefined;
  private readonly mode: 'decode' | 'survey' | 'recode';

  /** One that `recodes` passes all that it decodes to the kernel's recoder as well. */
  constructor(input: Input, { trace, recodes }: { trace?: Trace; recodes?: boolean } = {}) {
    this.input = input;
    this.survey = trace && new Survey(trace, input, this.workspace, this.window);
    this.mode = trace ? 'survey' : recodes ? 'recode' : 'decode';
  }

  release(): void {
    this.workspace.release();
  }

  /** The length that the last end marker came with. */
  get markerLength(): number {
    return this.workspace.get(at.MARKER_LENGTH);
  }

  /** Passes bytes of the input through the window as they are. */
  *copyStored(byteCount: number): Coding {
    const { input, window, workspace } = this;
    for (let left = byteCount; left > 0;) {
      if (!(yield* input.fill(1))) throw input.truncated(left, 'a stored LZMA2 chunk');
      const { start, limit } = window.prepare(Math.min(left, input.available));
      input.takeInto(workspace.kernel.bytes, start, limit - start);
      if (this.mode === 'recode') workspace.exports.recodeLiterals(start, limit);
      left -= limit - start;
      yield window.commit(start, limit);
    }
  }

  /** Yields the run's content, and leaves the input at the byte after it. */
  *decodeRun({ unpackedBytes = Infinity, packedBytes = Infinity, isLenient = false, outline }: Run): Coding {
    const { input, window, survey } = this;
    const inputEnd = input.offset + packedBytes;
    const bounds = {
      inputEnd,
      outputEnd: window.outputBytes + unpackedBytes,
      hasMetMarker: false,
      isLenient,
    };
    survey?.open(outline);
    try {
      yield* this.startRangeDecoder(bounds);
      survey?.takeCheckpoint();
      while (!bounds.hasMetMarker && window.outputBytes < bounds.outputEnd) {
        if (inputEnd === Infinity) survey?.cut();
        yield* this.decodeSome(bounds);
      }
      yield* this.finishRun(bounds);
    } catch (error) {
      if (error instanceof CodecError) survey?.close(error);
      throw error;
    }
    survey?.close();
  }

  private *startRangeDecoder({ inputEnd, isLenient }: Bounds): Coding {
    const { input, workspace } = this;
    if (inputEnd - input.offset < START_BYTES) {
      const reason = `The chunk has ${count(inputEnd - input.offset, 'byte')} of LZMA data, but the range coder starts with ${START_BYTES}`;
      throw new CodecError('corrupt', reason, input.bitOffset - 8);
    }
    const startBit = input.bitOffset;
    const bytes = yield* input.read(START_BYTES, 'the start of the LZMA data');
    this.survey?.noteFirstByte(startBit, bytes[0]);
    if (bytes[0] !== 0) {
      const reason = `The LZMA data starts with ${hex(bytes[0], 2)}, but must start with 0`;
      if (!isLenient) throw new CodecError('corrupt', reason, startBit);
      yield tolerated(reason, startBit);
    }
    workspace.set(at.RANGE, 0xffffffff);
    workspace.set(at.CODE, readBigEndian(bytes, 1, 4));
    workspace.startInput(input.offset);
  }

  /** Copies input to the kernel. Returns its end there, and the last address at which a packet may start. */
  private *loadInput({ inputEnd }: Bounds): Coding<{ end: number; limit: number }> {
    const { input, workspace } = this;
    const left = inputEnd - input.offset;
    yield* input.fill(Math.min(left, 2 * at.PACKET_INPUT_BYTES));
    const byteCount = input.peekInto(workspace.kernel.bytes, at.INPUT, Math.min(left, STEP_INPUT_BYTES));
    workspace.startInput(input.offset);
    const isLast = byteCount === left || (input.ended && byteCount === input.available);
    const end = at.INPUT + byteCount;
    return { end, limit: isLast ? end : end - at.PACKET_INPUT_BYTES };
  }

  /** One call of the kernel. All packets before a faulty one are yielded. */
  private *decodeSome(bounds: Bounds): Coding {
    const { input, window, workspace } = this;
    const packed = yield* this.loadInput(bounds);
    const outputLeft = bounds.outputEnd - window.outputBytes;
    const { start, limit } = window.prepare(Math.max(outputLeft, 1));
    const status = workspace.exports[this.mode](packed.limit, limit);
    const cursor = workspace.get(at.CURSOR);
    const fault = cursor > packed.end ? this.overrun(bounds) : this.faultOfPacket(status, start, bounds);
    if (fault) this.survey?.noteFaultyPacket(cursor <= packed.end);
    input.skip(Math.min(cursor, packed.end) - at.INPUT);
    const output = window.commit(start, workspace.get(fault ? at.PACKET_START : at.OUTPUT));
    if (output.length > 0) yield output;
    if (fault) throw fault;
    bounds.hasMetMarker = status === at.AT_END_MARKER;
  }

  private faultOfPacket(
    status: number,
    start: number,
    { inputEnd, outputEnd }: Bounds,
  ): CodecError | undefined {
    const { window, workspace } = this;
    const outputBytes = window.outputBytes + workspace.get(at.OUTPUT) - start;
    let reason: string;
    if (status === at.TOO_FAR_BACK) {
      const reach =
        outputBytes < window.dictionaryBytes
          ? `the output so far has only ${count(outputBytes, 'byte')}`
          : `the dictionary holds only ${window.dictionaryBytes}`;
      reason = `A match copies from ${count(workspace.get(at.REPEATS) + 1, 'byte')} back, but ${reach}`;
    } else if (outputBytes > outputEnd) {
      reason = `A packet runs ${count(outputBytes - outputEnd, 'byte')} past the stated size of the content`;
    } else if (status === at.AT_END_MARKER && inputEnd < Infinity) {
      reason = 'An LZMA2 chunk has an end marker, which LZMA2 does not allow';
    } else if (status === at.AT_END_MARKER && outputBytes < outputEnd && outputEnd < Infinity) {
      reason = `The end marker comes ${count(outputEnd - outputBytes, 'byte')} before the stated size of the content`;
    } else {
      return undefined;
    }
    return damaged(reason, Math.ceil(workspace.placeOf()) - 1);
  }

  private overrun({ inputEnd }: Bounds): CodecError {
    const fileEnd = this.input.offset + this.input.available;
    return fileEnd < inputEnd
      ? cutShort('inside the LZMA data', fileEnd * 8)
      : damaged('The packets of a chunk need more bytes than its packed size', inputEnd * 8 - 8);
  }

  /** An encoder's last bytes spell out the low end of its interval, so the decoder's code must come to 0. */
  private *finishRun(bounds: Bounds): Coding {
    const { input, workspace } = this;
    const packed = yield* this.loadInput(bounds);
    workspace.exports.takeLastByte();
    if (workspace.get(at.CURSOR) > packed.end) throw this.overrun(bounds);
    input.skip(workspace.get(at.CURSOR) - at.INPUT);
    const isClean = workspace.get(at.CODE) === 0;
    if (!isClean && !bounds.hasMetMarker && bounds.inputEnd === Infinity) {
      // Data of a stated size may have an end marker too. Any other packet is a fault.
      yield* this.decodeSome(bounds);
      return yield* this.finishRun(bounds);
    }
    this.survey?.noteEnd();
    if (!isClean) {
      const reason = 'The range coder does not come to 0 after its last packet';
      if (!bounds.isLenient) throw damaged(reason, input.bitOffset - 8);
      yield tolerated(reason, input.bitOffset - 8);
    }
    if (input.offset < bounds.inputEnd && bounds.inputEnd < Infinity) {
      const reason = `The packets of a chunk end ${count(bounds.inputEnd - input.offset, 'byte')} before its packed size`;
      throw damaged(reason, input.bitOffset - 8);
    }
  }
}

/** Any bits are some packet, so a range decoder goes on for a while after a wrong one. */
function damaged(reason: string, bitOffset: number): CodecError {
  return new CodecError('corrupt', `${reason}. The damage is here or earlier`, bitOffset);
}

function tolerated(reason: string, startBit: number): NoticeStep {
  return tolerate(
    `${reason}. The LZMA specification calls that corrupt, and decoders that check it refuse the file.`,
    startBit,
  );
}
