import type { Job } from '../job.ts';

const PACKAGE = 'node-liblzma';
const LEVELS = [1, 6];

async function loadCoders() {
  const { liblzmaCompress, liblzmaDecompress } = await import('../../../codecs/testing/liblzma.ts');
  return { liblzmaCompress, liblzmaDecompress, ...(await import('../../../codecs/index.ts')) };
}

const decoding = (level: number): Job => ({
  name: `xz decode level ${level}`,
  method: 'Both read one block that liblzma wrote, and verify its CRC-64. Only liblzma is told the size.',
  packages: [PACKAGE],
  async load() {
    const { decompress, liblzmaCompress, liblzmaDecompress } = await loadCoders();
    return {
      compressInput: (data) => liblzmaCompress(data, level),
      contenders: [
        { name: 'Bitlens', isOurs: true, run: (file) => decompress(file) },
        { name: PACKAGE, run: liblzmaDecompress },
      ],
    };
  },
});

const encoding = (level: number): Job => ({
  name: `xz encode level ${level}`,
  method: 'Bitlens encodes with this package too, on one thread here, but cuts a large input into blocks.',
  packages: [PACKAGE],
  async load() {
    const { compress, liblzmaCompress, liblzmaDecompress: restore } = await loadCoders();
    return {
      contenders: [
        { name: 'Bitlens', isOurs: true, run: (data) => compress('xz', data, { level }), restore },
        { name: PACKAGE, run: (data) => liblzmaCompress(data, level), restore },
      ],
    };
  },
});

export const jobs: Job[] = [...LEVELS.map(decoding), ...LEVELS.map(encoding)];
