/** The `zstd` tool's command line for a job. */
import type { Direction } from '../../core/coding.ts';
import type { Command, CommandFiles } from '../../core/format.ts';
import { MiB } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { MAX_BLOCK_BYTES } from './constants.ts';
import { LONG_WINDOW_LOG } from './encoder/frame-plan.ts';
import { parametersFor, type Overrides } from './encoder/parameters.ts';
import { STRATEGY_NAMES } from './levels.ts';

const HIGHEST_ORDINARY_LEVEL = 19;
/** For `-D`. */
const MOST_DICTIONARY_BYTES = 32 * MiB;
const MOST_WINDOW_LOG = 31;
/** The tool's names for our options, in `--zstd=`. */
const PARAMETER_NAMES = {
  windowLog: 'wlog',
  hashLog: 'hlog',
  chainLog: 'clog',
  searchLog: 'slog',
  minMatch: 'mml',
  targetLength: 'tlen',
} as const;

/** The tool has no switch for low memory, so the sizes that it comes to are spelt out. */
function overridesOf(settings: Settings): Overrides {
  const overrides = settings as Overrides;
  if (!overrides.lowMemory) return overrides;
  const { windowLog, hashLog, chainLog } = parametersFor(settings.level, undefined, overrides);
  return { ...overrides, windowLog, hashLog, chainLog: chainLog || undefined };
}

function encodingFlags(settings: Settings, hasDictionary: boolean): string[] {
  const { level } = settings;
  const flags = level > HIGHEST_ORDINARY_LEVEL ? ['--ultra'] : [];
  flags.push(level < 0 ? `--fast=${-level}` : `-${level}`);
  const overrides = overridesOf(settings);
  if (settings.longDistance === true) flags.push(`--long=${overrides.windowLog ?? LONG_WINDOW_LOG}`);
  const tuned = Object.entries(PARAMETER_NAMES).flatMap(([key, name]) => {
    const value = overrides[key as keyof typeof PARAMETER_NAMES];
    return value === undefined ? [] : [`${name}=${value}`];
  });
  if (overrides.strategy) tuned.push(`strat=${STRATEGY_NAMES.indexOf(overrides.strategy) + 1}`);
  if (tuned.length > 0) flags.push(`--zstd=${tuned.join(',')}`);
  if (settings.jobSize !== undefined) flags.push(`-B${Number(settings.jobSize)}`);
  if (settings.contentSize === false) flags.push('--no-content-size');
  if (settings.dictionaryId === false && hasDictionary) flags.push('--no-dictID');
  return flags;
}

function isBeyondTool(direction: Direction, settings: Settings, files: CommandFiles): boolean {
  const { dictionaryBytes = 0, traits = [] } = files;
  const isPatch = settings.dictionaryKind === 'raw' && files.dictionary !== undefined;
  if (settings.magicless === true || (!isPatch && dictionaryBytes > MOST_DICTIONARY_BYTES)) return true;
  if (direction === 'decode') {
    const isLimitLifted = (settings.maxWindowSize ?? 0) > 2 ** MOST_WINDOW_LOG;
    return traits.includes('early-version') || (traits.includes('large-window') && isLimitLifted);
  }
  // zstd 1.5.4 aborts on a patch to an empty file.
  if (isPatch && files.inputBytes === 0) return true;
  const hasSmallBlocks = (settings.blockSize ?? MAX_BLOCK_BYTES) !== MAX_BLOCK_BYTES;
  return hasSmallBlocks || settings.seekableFrameSize !== undefined;
}

export function zstdCommand(
  direction: Direction,
  settings: Settings,
  files: CommandFiles,
): Command | undefined {
  if (isBeyondTool(direction, settings, files)) return undefined;
  const { input, output, dictionary, traits } = files;
  const isPatch = settings.dictionaryKind === 'raw' && dictionary !== undefined;
  const flags = direction === 'decode' ? ['-d'] : encodingFlags(settings, dictionary !== undefined);
  if (settings.checksum === false) flags.push('--no-check');
  // A patch's window is as large as the new file, and the Lab shows its command without decoding it.
  if (direction === 'decode' && (isPatch || traits?.includes('large-window')))
    flags.push(`--long=${MOST_WINDOW_LOG}`);
  if (dictionary !== undefined)
    flags.push(...(isPatch ? [`--patch-from=${dictionary}`] : ['-D', dictionary]));
  return { arguments: ['zstd', ...flags, input, '-o', output] };
}
