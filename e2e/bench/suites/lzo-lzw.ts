/** These formats are timed with no peer. */
import type { FormatId } from '../../../codecs/index.ts';
import type { Job } from '../job.ts';

function timeAlone(format: FormatId, direction: 'encode' | 'decode', level?: number): Job {
  return {
    name: `${format} ${direction}${level === undefined ? '' : ` level ${level}`}`,
    method: 'Each file is coded whole, with the default options. Bitlens reads its own output.',
    packages: [],
    async load() {
      const { compress, decompress } = await import('../../../codecs/index.ts');
      const encode = (data: Uint8Array): Promise<Uint8Array> => compress(format, data, { level });
      const decode = (file: Uint8Array): Promise<Uint8Array> => decompress(file);
      const ours = { name: 'Bitlens', isOurs: true };
      return direction === 'encode'
        ? { contenders: [{ ...ours, run: encode, restore: decode }] }
        : { compressInput: encode, contenders: [{ ...ours, run: decode }] };
    },
  };
}

export const jobs: Job[] = [
  timeAlone('lzop', 'decode', 3),
  timeAlone('lzop', 'encode', 3),
  timeAlone('lzop', 'encode', 9),
  timeAlone('compress-z', 'decode'),
  timeAlone('compress-z', 'encode'),
];
