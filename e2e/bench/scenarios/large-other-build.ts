/** A large file through this build and the one that `--against` names, each with two workers. */
import { raceOnLargeFile } from '../large-file.ts';
import type { Scenario } from '../scenario.ts';

export const scenario: Scenario = async (context) => {
  if (!context.otherBuildUrl) return [{ measure: 'skipped', value: 'it needs --against FOLDER' }];
  return raceOnLargeFile(
    context,
    [
      { format: 'zstd', level: 3, direction: 'encode' },
      { format: 'lz4', level: 1, direction: 'encode' },
      { format: 'zstd', level: 3, direction: 'decode' },
      { format: 'lz4', level: 1, direction: 'decode' },
    ],
    [
      { name: 'the other build', appUrl: context.otherBuildUrl, workerCount: 2 },
      { name: 'this build', appUrl: './', workerCount: 2 },
    ],
  );
};
