/** What the settings come to for one input: the values that the encoder uses, and the memory on both sides. */
import type { Settings } from '../../core/options.ts';
import { describeBytes } from '../../core/units.ts';
import { isPatch, planFrame, type FramePlan } from './encoder/frame-plan.ts';
import { jobEndAfter } from './encoder/jobs.ts';
import { longWindowOf } from './encoder/long-plan.ts';
import { encoderMemoryBytes } from './encoder/memory.ts';
import { windowBytesOf } from './encoder/parameters.ts';

function countJobs({ jobs }: FramePlan, inputBytes: number): number {
  let count = 1;
  for (let end = jobEndAfter(0, jobs, inputBytes); end < inputBytes; count++)
    end = jobEndAfter(end, jobs, inputBytes);
  return count;
}

/** A screen does not read the dictionary, so its size is not known here, and the text says where that matters. */
export function explainZstdSettings(
  settings: Settings,
  inputBytes: number,
): { label: string; value: string }[] {
  const plan = planFrame(settings, inputBytes, 0);
  const { parameters, blockBytes, long } = plan;
  const windowBytes = windowBytesOf(plan.windowLog);
  const keptBytes = Math.min(windowBytes, inputBytes);
  const jobCount = countJobs(plan, inputBytes);
  const hasDictionary = settings.dictionaries.length > 0;
  const plusDictionary = hasDictionary ? ' + dictionary' : '';
  const orMore = (log: number): string =>
    log === 0 ? 'not used' : `${log}${hasDictionary ? ' or more' : ''}`;
  const perWorker = jobCount > 1 && settings.lowMemory !== true ? ' a job' : '';
  const window = `${plan.windowLog} (${describeBytes(windowBytes)})`;
  return Object.entries({
    Strategy: parameters.strategy,
    'Window log': isPatch(settings) && settings.windowLog === undefined ? 'fits the old file' : window,
    'Hash log': orMore(parameters.hashLog),
    'Chain log': orMore(parameters.chainLog),
    'Search log': String(parameters.searchLog || 'not used'),
    'Minimum match': String(parameters.minMatch),
    'Target length': String(parameters.targetLength),
    'Long-distance matching': long ? 'on' : isPatch(settings) ? 'on for a large old file' : 'off',
    'Block size': describeBytes(blockBytes),
    Jobs: String(jobCount),
    'Memory to encode':
      describeBytes(encoderMemoryBytes(parameters, inputBytes)) + perWorker + plusDictionary,
    ...(long && { 'Memory for long matches': describeBytes(longWindowOf(long).memoryEnd) }),
    'Memory to decode': describeBytes(keptBytes + 2 * Math.min(blockBytes, inputBytes)) + plusDictionary,
  }).map(([label, value]) => ({ label, value }));
}
