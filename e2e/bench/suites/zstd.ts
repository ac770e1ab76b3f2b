import { zstd } from '../../../codecs/formats/zstd/descriptor.ts';
import type { Job } from '../job.ts';
import { reusingJobs } from '../reused-memory.ts';

const BOKUWEB = '@bokuweb/zstd-wasm';
const DECODED_LEVEL = 3;
const ENCODED_LEVELS = [1, 3, 9, 19].filter((level) => zstd.levels.values.includes(level));

const decoding: Job = {
  name: 'zstd decode',
  method: `All read the same frames, written by libzstd at level ${DECODED_LEVEL} with no checksum.`,
  packages: [BOKUWEB, 'zstddec'],
  native: { tool: 'zstd', level: DECODED_LEVEL, direction: 'decode' },
  async load() {
    const { decompress } = await import('../../../codecs/index.ts');
    const libzstd = await import('../peers/libzstd.ts');
    const zstddec = new (await import('zstddec')).ZSTDDecoder();
    await zstddec.init();
    return {
      compressInput: (original) => libzstd.compress(original, DECODED_LEVEL),
      contenders: [
        { name: 'Bitlens', isOurs: true, run: (frame) => decompress(frame) },
        { name: BOKUWEB, run: (frame) => libzstd.decompress(frame) },
        { name: 'zstddec', run: (frame, originalBytes) => zstddec.decode(frame, originalBytes) },
      ],
    };
  },
};

const reusing = reusingJobs({
  ...decoding,
  method: `${decoding.method} The peer keeps its context and buffers.`,
  packages: [BOKUWEB],
  async load() {
    const libzstd = await (await import('../../../codecs/libraries/libzstd.ts')).loadLibzstd();
    return {
      compressInput: (original) => libzstd.compress(original, DECODED_LEVEL).slice(),
      peers: { [BOKUWEB]: (frame, originalBytes, take) => take(libzstd.decompress(frame, originalBytes)) },
    };
  },
});

const encoding = (level: number): Job => ({
  name: `zstd encode level ${level}`,
  method: 'No checksum is written. libzstd decodes every output.',
  packages: [BOKUWEB],
  native: { tool: 'zstd', level, direction: 'encode' },
  async load() {
    const { compress } = await import('../../../codecs/index.ts');
    const libzstd = await import('../peers/libzstd.ts');
    const restore = (frame: Uint8Array, originalBytes: number) =>
      libzstd.decompress(frame, { defaultHeapSize: originalBytes });
    return {
      contenders: [
        {
          name: 'Bitlens',
          isOurs: true,
          run: (data) => compress('zstd', data, { level, checksum: false }),
          restore,
        },
        { name: BOKUWEB, run: (data) => libzstd.compress(data, level), restore },
      ],
    };
  },
});

export const jobs: Job[] = [decoding, ...reusing, ...ENCODED_LEVELS.map(encoding)];
