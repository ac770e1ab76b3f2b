/** A large file on two workers against one, from choosing it to its download. */
import { raceOnLargeFile } from '../large-file.ts';
import type { Scenario } from '../scenario.ts';

export const scenario: Scenario = (context) =>
  raceOnLargeFile(
    context,
    [
      { format: 'zstd', level: 3, direction: 'encode' },
      { format: 'zstd', level: 9, direction: 'encode' },
      { format: 'gzip', level: 6, direction: 'encode' },
      { format: 'xz', level: 1, direction: 'encode' },
      { format: 'bzip2', level: 9, direction: 'encode' },
      { format: 'bzip2', level: 9, direction: 'decode' },
      { format: 'lz4', level: 1, direction: 'encode' },
      { format: 'snappy', level: 1, direction: 'encode' },
    ],
    [
      { name: 'one', appUrl: './', workerCount: 1 },
      { name: 'two', appUrl: './', workerCount: 2 },
    ],
  );
