/** Decodes the blocks of one job without the rest of their frame. */
import type { Coding } from '../../../core/coding.ts';
import { Input } from '../../../core/input.ts';
import type { Settings } from '../../../core/options.ts';
import { decodeFrames } from '../decode.ts';
import type { EntropyState } from '../decoder/entropy-state.ts';
import { frameHeader } from './frame-header.ts';
import type { FrameSetup } from './frame-setup.ts';

const EMPTY_LAST_BLOCK = Uint8Array.of(1, 0, 0);
/** No tables, and repeat offsets beyond any overlap, so that a job that leans on the state before it fails. */
const UNUSABLE_ENTROPY_STATE: EntropyState = { repeatOffsets: [2 ** 30, 2 ** 30, 2 ** 30] };

interface EncodedJob {
  blocks: Uint8Array;
  /** The content before any job but the first. */
  overlap: Uint8Array | undefined;
  isLast: boolean;
}

export function decodeJob(
  { blocks, overlap, isLast }: EncodedJob,
  setup: FrameSetup,
  settings: Settings,
): Coding {
  const header = frameHeader({
    ...setup.fields,
    contentBytes: undefined,
    hasChecksum: false,
    dictionaryId: 0,
  });
  const input = Input.ofPieces(isLast ? [header, blocks] : [header, blocks, EMPTY_LAST_BLOCK]);
  const history = overlap ? { id: 0, content: overlap, entropy: UNUSABLE_ENTROPY_STATE } : setup.dictionary;
  return decodeFrames(input, settings, { dictionaries: history ? [history] : [] });
}
