/** The reference tool's command for a job, quoted for a POSIX shell. */
import type { Direction } from '../../codecs/core/coding.ts';
import type { FormatDescriptor } from '../../codecs/core/format.ts';
import type { Options, Settings } from '../../codecs/core/options.ts';
import { resolveSettings } from '../../codecs/core/resolve-settings.ts';
import type { JobOptions } from '../../workers/io/job-options.ts';
import { blobName, blobsOf } from '../shell/files.ts';

export function shellQuote(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Quoting does not stop a tool from taking `-rf` as options, or `-` as standard input. */
function asPath(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

/**
 * Settings for a descriptor's `command` and `explainSettings`, or undefined if the options are not valid. Files are
 * read only in workers, so one byte stands in for each.
 */
export function settingsForDisplay(
  format: FormatDescriptor,
  direction: Direction,
  options: JobOptions,
): Settings | undefined {
  const standIns: Options = {};
  for (const [key, value] of Object.entries(options)) {
    if (typeof value !== 'object') standIns[key] = value;
    else standIns[key] = new Uint8Array(blobsOf(value).some((blob) => blob.size > 0) ? 1 : 0);
  }
  try {
    return resolveSettings(format, direction, standIns);
  } catch {
    return undefined; // The job itself reports the bad option.
  }
}

export function commandLine(
  format: FormatDescriptor,
  direction: Direction,
  options: JobOptions,
  names: { input: string; output: string },
): string | undefined {
  const settings = settingsForDisplay(format, direction, options);
  const dictionaries = blobsOf(options.dictionary).filter((blob) => blob.size > 0);
  if (!settings || dictionaries.length > 1) return undefined;
  const output = asPath(names.output);
  const dictionary = dictionaries[0] && asPath(blobName(dictionaries[0], 'dictionary'));
  const command = format.command?.(direction, settings, { input: asPath(names.input), output, dictionary });
  if (!command) return undefined;
  return (
    command.arguments.map(shellQuote).join(' ') + (command.writesToStdout ? ` > ${shellQuote(output)}` : '')
  );
}
