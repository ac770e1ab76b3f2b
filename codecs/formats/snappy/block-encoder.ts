/** Writes raw blocks (Snappy format description), for any container. */
import { SLACK_BYTES } from '../../lz/kernels/layout.ts';
import { kernels } from './kernels/compiled/snappy.ts';
import { SOURCE } from './kernels/layout.ts';

/** Yields the whole block as one borrowed piece, so a container can put its length before it. */
export function* encodeBlock(content: Uint8Array): Generator<Uint8Array, void, void> {
  const kernel = kernels.acquire();
  try {
    const start = SOURCE + content.length + SLACK_BYTES;
    // At worst, each literal too long for its tag costs a byte more than the copy after it saves.
    kernel.reserve(start + content.length + Math.ceil(content.length / 32) + SLACK_BYTES);
    const { bytes, exports } = kernel;
    bytes.set(content, SOURCE);
    let position = start;
    let rest = content.length;
    for (; rest >= 0x80; rest >>>= 7) bytes[position++] = rest | 0x80;
    bytes[position++] = rest;
    yield bytes.subarray(start, exports.encodeElements(SOURCE, SOURCE + content.length, position) >>> 0);
  } finally {
    kernels.release(kernel);
  }
}
