/** All that is decided about a frame before its first byte is read. The descriptor shows it, so it loads no kernel. */
import { CodecError } from '../../../core/errors.ts';
import { GiB, KiB } from '../../../core/limits.ts';
import type { Settings } from '../../../core/options.ts';
import { MAX_BLOCK_BYTES, MIN_WINDOW_LOG } from '../constants.ts';
import { jobSizesFor, usesTree, type JobSizes } from './jobs.ts';
import { planLongMatches, type LongPlan } from './long-plan.ts';
import { parametersFor, windowBytesOf, type Overrides, type Parameters } from './parameters.ts';

/** The largest window that 32-bit decoders accept. */
export const MAX_WINDOW_LOG = 30;
/** As `zstd --long` has it. It is also the largest window that the tool decodes without being asked to. */
export const LONG_WINDOW_LOG = 27;
const MAX_REFERENCE_BYTES = GiB;
/** The ordinary search is widened up to this to take in a dictionary. */
const DICTIONARY_SEARCH_LOG = 23;
/** For a smaller patch, old file included, the ordinary search finds everything. */
const LEAST_LONG_PATCH_BYTES = 128 * KiB;

export interface FramePlan {
  /** Undefined if unknown. */
  contentBytes: number | undefined;
  dictionaryBytes: number;
  /** The window that the header declares. */
  windowLog: number;
  /** Those of the ordinary search, whose window may be smaller than the frame's, or larger by a dictionary. */
  parameters: Parameters;
  blockBytes: number;
  jobs: JobSizes;
  long: LongPlan | undefined;
}

function windowLogToHold(byteCount: number): number {
  if (byteCount > GiB) return MAX_WINDOW_LOG;
  return Math.max(MIN_WINDOW_LOG, 32 - Math.clz32(Math.max(byteCount, 1) - 1));
}

export function isPatch(settings: Settings): boolean {
  return settings.dictionaryKind === 'raw' && settings.dictionaries.length > 0;
}

/** The window for content of any size. A patch's is twice its old file, so that content may move a long way. */
function fullWindowLog(settings: Settings, levelWindowLog: number, dictionaryBytes: number): number {
  const { windowLog, lowMemory } = settings as Overrides;
  if (windowLog !== undefined) return windowLog;
  const forPatch = isPatch(settings) ? windowLogToHold(2 * dictionaryBytes) : 0;
  const forLongDistance = settings.longDistance === true && !lowMemory ? LONG_WINDOW_LOG : 0;
  return Math.max(levelWindowLog, forPatch, forLongDistance);
}

/** `dictionaryBytes` is the size of a dictionary's content. */
export function planFrame(
  settings: Settings,
  contentBytes: number | undefined,
  dictionaryBytes: number,
): FramePlan {
  if (isPatch(settings) && dictionaryBytes > MAX_REFERENCE_BYTES) {
    const reason = `The old file of a patch is ${dictionaryBytes} bytes, over the limit of ${MAX_REFERENCE_BYTES}`;
    throw new CodecError('limit', reason);
  }
  const overrides = settings as Overrides;
  const resolve = (chosen: Overrides): Parameters =>
    parametersFor(settings.level, contentBytes, chosen, dictionaryBytes);
  const knownBytes = contentBytes ?? Infinity;
  const totalBytes = knownBytes + dictionaryBytes;
  const findsLong =
    settings.longDistance === true || (isPatch(settings) && totalBytes > LEAST_LONG_PATCH_BYTES);

  let parameters = resolve(overrides);
  const windowLog = Math.min(
    fullWindowLog(settings, parameters.windowLog, dictionaryBytes),
    windowLogToHold(knownBytes),
  );
  const windowBytes = windowBytesOf(windowLog);
  // All of a dictionary stays in reach until the content outgrows the window, RFC 8878 §5.
  const reachesAll = knownBytes <= windowBytes;

  let searchLog = parameters.windowLog;
  if (findsLong) searchLog = Math.min(searchLog, resolve({ lowMemory: overrides.lowMemory }).windowLog);
  if (reachesAll && dictionaryBytes > 0 && !overrides.lowMemory) {
    searchLog = Math.max(searchLog, Math.min(windowLogToHold(totalBytes), DICTIONARY_SEARCH_LOG));
  }
  if (searchLog !== parameters.windowLog) parameters = resolve({ ...overrides, windowLog: searchLog });

  const jobs = jobSizesFor(parameters, contentBytes, settings.jobSize as number | undefined);
  const searchBytes = windowBytesOf(parameters.windowLog);
  const chosenBlockBytes = (settings.blockSize as number | undefined) ?? MAX_BLOCK_BYTES;
  const blockBytes = Math.min(chosenBlockBytes, windowBytes, searchBytes);
  let long: LongPlan | undefined;
  if (findsLong) {
    const reachBytes = reachesAll ? knownBytes + Math.min(dictionaryBytes, MAX_REFERENCE_BYTES) : windowBytes;
    const nearBytes = Math.min(
      jobs.overlapBytes || searchBytes,
      usesTree(parameters) ? Infinity : 2 ** parameters.hashLog,
    );
    long = planLongMatches(reachBytes, totalBytes, nearBytes, isPatch(settings));
  }
  return { contentBytes, dictionaryBytes, windowLog, parameters, blockBytes, jobs, long };
}

/** The most that the ordinary search ever loads, if that is known. */
export function loadedBytesOf({ contentBytes, dictionaryBytes }: FramePlan): number | undefined {
  return contentBytes === undefined ? undefined : contentBytes + dictionaryBytes;
}
