import type { Contender, Job } from '../job.ts';
import { throughBrowser } from '../peers/browser-streams.ts';

const LIBDEFLATE = 'libdeflate';
/** CompressionStream has no levels, and uses zlib's default. */
const BROWSER_LEVEL = 6;
const METHOD = 'All write gzip with its CRC-32, and DecompressionStream decodes every output.';

const restore = (file: Uint8Array) => throughBrowser(file, new DecompressionStream('gzip'));

async function contendersAt(level: number): Promise<Contender[]> {
  const { compress } = await import('../../../codecs/index.ts');
  const { gzip } = await import('libdeflate');
  return [
    { name: 'Bitlens', isOurs: true, run: (data) => compress('gzip', data, { level }), restore },
    { name: LIBDEFLATE, run: (data) => gzip(data, level as Parameters<typeof gzip>[1]), restore },
  ];
}

const encoding = (level: number): Job => ({
  name: `gzip encode level ${level}`,
  method: METHOD,
  packages: [LIBDEFLATE],
  async load() {
    const contenders = await contendersAt(level);
    if (level === BROWSER_LEVEL) {
      const run = (data: Uint8Array) => throughBrowser(data, new CompressionStream('gzip'));
      contenders.push({ name: 'CompressionStream', run, restore });
    }
    return { contenders };
  },
});

export const jobs: Job[] = [1, 6, 9, 12].map(encoding);
