/** `lz4-wasm` has only raw blocks behind a length, and `@foxglove/wasm-lz4` only frames, so we enter with both. */
import { MiB } from '../../../codecs/core/limits.ts';
import { splitEvery, type Job } from '../job.ts';
import { reusingJobs } from '../reused-memory.ts';

const FOXGLOVE = '@foxglove/wasm-lz4';
const LENGTH_BYTES = 4;
const BLOCK_BYTES = 4 * MiB;
/** The magic; independent blocks with no checksums; blocks of up to 4 MiB; the header's checksum. */
const FRAME_HEADER = Uint8Array.of(0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73);
const UNCOMPRESSED_FLAG = 0x80000000;

function behindLength(length: number, bytes: Uint8Array): Uint8Array {
  const joined = new Uint8Array(LENGTH_BYTES + bytes.length);
  new DataView(joined.buffer).setUint32(0, length, true);
  joined.set(bytes, LENGTH_BYTES);
  return joined;
}

function asFrame(block: Uint8Array, original: Uint8Array): Uint8Array {
  const body =
    block.length <= BLOCK_BYTES
      ? behindLength(block.length, block)
      : behindLength(UNCOMPRESSED_FLAG + original.length, original);
  // The zero length left at the end is the EndMark.
  const frame = new Uint8Array(FRAME_HEADER.length + body.length + LENGTH_BYTES);
  frame.set(FRAME_HEADER);
  frame.set(body, FRAME_HEADER.length);
  return frame;
}

const decoding: Job = {
  name: 'lz4 decode',
  method:
    'All read the same blocks of up to 4 MiB, written by lz4-wasm, each in its own container with no checksum.',
  packages: ['lz4-wasm', FOXGLOVE],
  native: { tool: 'lz4', level: 1, direction: 'decode' },
  async load() {
    const { decompress } = await import('../../../codecs/index.ts');
    const lz4Wasm = await import('lz4-wasm');
    const { decompressFrame } = await import('../peers/foxglove-lz4.ts');
    return {
      split: (file) => splitEvery(BLOCK_BYTES, file),
      compressInput: (original) => lz4Wasm.compress(original).subarray(LENGTH_BYTES),
      contenders: [
        { name: 'Bitlens, frame', isOurs: true, wrapInput: asFrame, run: (frame) => decompress(frame) },
        {
          name: 'Bitlens, block',
          isOurs: true,
          run: (block, size) => decompress(block, { format: 'lz4-block', size }),
        },
        { name: FOXGLOVE, wrapInput: asFrame, run: decompressFrame },
        {
          name: 'lz4-wasm',
          wrapInput: (block, original) => behindLength(original.length, block),
          run: (block) => lz4Wasm.decompress(block),
        },
      ],
    };
  },
};

const reusing = reusingJobs({
  ...decoding,
  method: 'Both read the same frames of one block, written by lz4-wasm, which itself cannot reuse memory.',
  async load() {
    const lz4Wasm = await import('lz4-wasm');
    const { lendFrame } = await import('../peers/foxglove-lz4.ts');
    return {
      split: (file) => splitEvery(BLOCK_BYTES, file),
      compressInput: (original) => asFrame(lz4Wasm.compress(original).subarray(LENGTH_BYTES), original),
      peers: { [FOXGLOVE]: lendFrame },
    };
  },
});

const encoding: Job = {
  name: 'lz4 encode level 1',
  method: 'Files are cut every 4 MiB, and no checksum is written. The peers decode every output.',
  packages: ['lz4-wasm'],
  native: { tool: 'lz4', level: 1, direction: 'encode' },
  async load() {
    const { compress } = await import('../../../codecs/index.ts');
    const lz4Wasm = await import('lz4-wasm');
    const { decompressFrame } = await import('../peers/foxglove-lz4.ts');
    return {
      split: (file) => splitEvery(BLOCK_BYTES, file),
      contenders: [
        {
          name: 'Bitlens, frame',
          isOurs: true,
          run: (data) => compress('lz4', data, { level: 1, checksum: false }),
          restore: decompressFrame,
        },
        {
          name: 'Bitlens, block',
          isOurs: true,
          run: (data) => compress('lz4-block', data, { level: 1 }),
          restore: (block, originalBytes) => lz4Wasm.decompress(behindLength(originalBytes, block)),
        },
        {
          name: 'lz4-wasm',
          run: (data) => lz4Wasm.compress(data),
          restore: (block) => lz4Wasm.decompress(block),
        },
      ],
    };
  },
};

export const jobs: Job[] = [decoding, ...reusing, encoding];
