import type { Job } from '../job.ts';

const FOXGLOVE = '@foxglove/wasm-bz2';
const LIBBZIP2 = 'libbzip2-wasm';
const LEVEL = 9;

async function loadCoders() {
  const { default: Foxglove } = await import('@foxglove/wasm-bz2');
  const foxglove = await Foxglove.init();
  const { libbzip2Compress } = await import('../peers/libbzip2.ts');
  const { compress, decompress } = await import('../../../codecs/index.ts');
  return {
    ourEncoder: (data: Uint8Array) => compress('bzip2', data, { level: LEVEL }),
    ourDecoder: (file: Uint8Array) => decompress(file),
    theirEncoder: (data: Uint8Array) => libbzip2Compress(data, LEVEL),
    theirDecoder: (file: Uint8Array, originalBytes: number) => foxglove.decompress(file, originalBytes),
  };
}

const decoding: Job = {
  name: 'bzip2 decode',
  method: `Both read what ${LIBBZIP2} wrote at level ${LEVEL}, and verify its CRCs. Only the peer is told the size.`,
  packages: [FOXGLOVE],
  async load() {
    const { ourDecoder, theirDecoder, theirEncoder } = await loadCoders();
    return {
      compressInput: theirEncoder,
      contenders: [
        { name: 'Bitlens', isOurs: true, run: ourDecoder },
        { name: FOXGLOVE, run: theirDecoder },
      ],
    };
  },
};

const encoding: Job = {
  name: `bzip2 encode level ${LEVEL}`,
  method: `${FOXGLOVE} decodes every output.`,
  packages: [LIBBZIP2],
  async load() {
    const { ourEncoder, theirDecoder, theirEncoder } = await loadCoders();
    return {
      contenders: [
        { name: 'Bitlens', isOurs: true, run: ourEncoder, restore: theirDecoder },
        { name: LIBBZIP2, run: theirEncoder, restore: theirDecoder },
      ],
    };
  },
};

export const jobs: Job[] = [decoding, encoding];
