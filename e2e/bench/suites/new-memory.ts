/** Every decoder must return a new array, and on some machines the first write to new memory costs more than decoding. */
import type { Job } from '../job.ts';

export const jobs: Job[] = [
  {
    name: 'copy to a new array',
    method: 'No codec runs. No decoder that returns a new array can be faster than this.',
    packages: [],
    load: async () => ({
      contenders: [{ name: 'Uint8Array.slice', isOurs: true, run: (data) => data.slice() }],
    }),
  },
];
