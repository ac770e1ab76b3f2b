/** The `zstd` tool's command line for a job. */
import type { Direction } from '../core/coding.ts';
import type { Command, CommandFiles } from '../core/format.ts';
import type { Settings } from '../core/options.ts';

/** The tool would take a name that starts with a dash for an option, or for standard input. */
function asPath(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

export function zstdCommand(direction: Direction, settings: Settings, files: CommandFiles): Command {
  const { level, checksum, contentSize, dictionaryKind } = settings;
  const flags = direction === 'decode' ? ['-d'] : [level < 0 ? `--fast=${-level}` : `-${level}`];
  if (checksum === false) flags.push('--no-check');
  if (direction === 'encode' && contentSize === false) flags.push('--no-content-size');
  if (files.dictionary !== undefined) {
    const dictionary = asPath(files.dictionary);
    flags.push(...(dictionaryKind === 'raw' ? [`--patch-from=${dictionary}`] : ['-D', dictionary]));
  }
  return { arguments: ['zstd', ...flags, asPath(files.input), '-o', asPath(files.output)] };
}
