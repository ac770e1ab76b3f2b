import type { Job } from '../job.ts';
import { throughBrowser } from '../peers/browser-streams.ts';

const decoding: Job = {
  name: 'inflate gzip level 6',
  method:
    'All read the same gzip files, written by pako. Bitlens and the browser verify the CRC-32; fflate does not, and sizes its output by the trailer.',
  packages: ['fflate'],
  async load() {
    const { decompress } = await import('../../../codecs/index.ts');
    const { gunzipSync } = await import('fflate');
    const { gzip } = await import('pako');
    return {
      compressInput: (original) => gzip(original, { level: 6, legacyHash: true }),
      contenders: [
        { name: 'Bitlens', isOurs: true, run: (data) => decompress(data) },
        { name: 'fflate', run: (data) => gunzipSync(data) },
        { name: 'DecompressionStream', run: (data) => throughBrowser(data, new DecompressionStream('gzip')) },
      ],
    };
  },
};

export const jobs: Job[] = [decoding];
