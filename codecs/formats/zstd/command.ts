/** The `zstd` tool's command line for a job. */
import type { Direction } from '../../core/coding.ts';
import type { Command, CommandFiles } from '../../core/format.ts';
import type { Settings } from '../../core/options.ts';
import { MAX_BLOCK_BYTES } from './constants.ts';
import { LONG_WINDOW_LOG } from './encoder/frame-plan.ts';
import { parametersFor, type Overrides } from './encoder/parameters.ts';
import { STRATEGY_NAMES } from './levels.ts';

const HIGHEST_ORDINARY_LEVEL = 19;
/** The tool's names for our options, in `--zstd=`. */
const PARAMETER_NAMES = {
  windowLog: 'wlog',
  hashLog: 'hlog',
  chainLog: 'clog',
  searchLog: 'slog',
  minMatch: 'mml',
  targetLength: 'tlen',
} as const;

/** The tool would take a name that starts with a dash for an option, or for standard input. */
function asPath(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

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

/** The tool cannot leave out the magic number, limit the size of blocks or write a seek table. */
function isBeyondTool(direction: Direction, settings: Settings): boolean {
  if (settings.magicless === true) return true;
  const hasSmallBlocks = (settings.blockSize ?? MAX_BLOCK_BYTES) !== MAX_BLOCK_BYTES;
  return direction === 'encode' && (hasSmallBlocks || settings.seekableFrameSize !== undefined);
}

export function zstdCommand(
  direction: Direction,
  settings: Settings,
  files: CommandFiles,
): Command | undefined {
  if (isBeyondTool(direction, settings)) return undefined;
  const flags = direction === 'decode' ? ['-d'] : encodingFlags(settings, files.dictionary !== undefined);
  if (settings.checksum === false) flags.push('--no-check');
  if (files.dictionary !== undefined) {
    const dictionary = asPath(files.dictionary);
    const isPatch = settings.dictionaryKind === 'raw';
    // A patch's window is as large as the new file, and unasked the tool refuses one over 128 MiB.
    if (isPatch && direction === 'decode') flags.push('--long=31');
    flags.push(...(isPatch ? [`--patch-from=${dictionary}`] : ['-D', dictionary]));
  }
  return { arguments: ['zstd', ...flags, asPath(files.input), '-o', asPath(files.output)] };
}
