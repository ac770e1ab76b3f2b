/** The public `bitlens/zstd` entry: what only zstd can do. Whatever is exported here has to keep working. */
import { Input } from '../../core/input.ts';
import { resultOf } from '../../core/run.ts';
import { skipFrame, type FrameSize } from './decoder/frame-size.ts';

export { compressSequences, type Sequence, type SequenceOptions } from './encoder/from-sequences.ts';
export { openSeekable, type SeekableFile } from './seekable/open.ts';
export { skippableFrame } from './seekable/skippable.ts';
export type { FrameSize };

/** The size of the frame that `data` starts with, found from its headers without decoding it. */
export function frameSize(data: Uint8Array): FrameSize {
  return resultOf(skipFrame(Input.of(data)));
}
