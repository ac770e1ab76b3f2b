import { SLACK_BYTES } from '../../lz/kernels/layout.ts';
import { kernels } from './kernels/compiled/lzo.ts';
import { SOURCE } from './kernels/layout.ts';
import { LEVELS } from './levels.ts';

/** Yields a whole LZO1X stream as one borrowed piece, so a container can put its length before it. */
export function* encodeStream(content: Uint8Array, levelNumber: number): Generator<Uint8Array, void, void> {
  const level = LEVELS[levelNumber];
  const kernel = kernels.acquire();
  try {
    const end = SOURCE + content.length;
    const output = end + SLACK_BYTES;
    // No match takes more room than its bytes, and at worst a run of four literals takes five.
    kernel.reserve(output + content.length + Math.ceil(content.length / 4) + SLACK_BYTES);
    const { bytes, exports } = kernel;
    bytes.set(content, SOURCE);
    const outputEnd =
      'hashedBytes' in level
        ? exports.compressFast(SOURCE, end, output, level.hashedBytes)
        : exports.compressOptimal(SOURCE, end, output, level.searchDepth, level.longEnoughBytes);
    yield bytes.subarray(output, outputEnd >>> 0);
  } finally {
    kernels.release(kernel);
  }
}
