/** What a program is told about the formats: copies of the few facts in a descriptor that are promised to stay. */
import type { FormatId } from './core/format-id.ts';
import type { FormatDescriptor, OptionSpec } from './core/format.ts';
import type { NamedLevel } from './core/levels.ts';
import { registry } from './registry.ts';

export interface FormatOption {
  key: string;
  /** One sentence, for people. */
  help: string;
  appliesTo: 'encode' | 'decode' | 'both';
  type: 'boolean' | 'integer' | 'choice' | 'text' | 'bytes';
  /** Undefined where the codec picks the value. */
  default?: boolean | number | string;
  /** For an integer. */
  min?: number;
  max?: number;
  /** For a choice. */
  choices?: (number | string)[];
}

export interface FormatInfo {
  id: FormatId;
  name: string;
  /** Empty for a format that is never detected. */
  magics: Uint8Array<ArrayBuffer>[];
  /** With their dots, the usual one first. */
  extensions: string[];
  /** From the fastest to the smallest. A format without levels has one. */
  levels: number[];
  namedLevels: Record<NamedLevel, number>;
  options: FormatOption[];
}

/** Every format, with those that were registered last. */
export function listFormats(): FormatInfo[] {
  return registry.formats.map(describeFormat);
}

function describeFormat({ id, name, magics, extensions, levels, options }: FormatDescriptor): FormatInfo {
  return {
    id,
    name,
    magics: magics.map((magic) => Uint8Array.from(magic)),
    extensions: Object.keys(extensions),
    levels: [...levels.values],
    namedLevels: { ...levels.named },
    options: options.map(describeOption),
  };
}

function describeOption(spec: OptionSpec): FormatOption {
  const { key, help, appliesTo, type } = spec;
  const option: FormatOption = { key, help, appliesTo, type };
  if (spec.type !== 'bytes' && spec.default !== undefined) option.default = spec.default;
  if (spec.type === 'integer') return { ...option, min: spec.min, max: spec.max };
  if (spec.type === 'choice') return { ...option, choices: spec.choices.map(({ value }) => value) };
  return option;
}
