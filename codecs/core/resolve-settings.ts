/** Checks a caller's options against a format's descriptor. */
import type { Direction } from './coding.ts';
import { CodecError } from './errors.ts';
import type { FormatDescriptor, OptionSpec } from './format.ts';
import { levelAtEffort, MOST_EFFORT, NAMED_LEVELS } from './levels.ts';
import { badOption, isBytes, showValue, type Options, type Settings } from './options.ts';

export function optionsFor(format: FormatDescriptor, direction: Direction): OptionSpec[] {
  return format.options.filter(({ appliesTo }) => appliesTo === direction || appliesTo === 'both');
}

/** Options that the format does not have are ignored, so that one set can serve whichever format is detected. */
export function resolveSettings(
  format: FormatDescriptor,
  direction: Direction,
  options: Options = {},
): Settings {
  for (const key of ['maxOutputSize', 'maxWindowSize', 'size'] as const) {
    const value = options[key];
    const isByteCount = Number.isSafeInteger(value) && (value as number) >= 0;
    if (value !== undefined && !isByteCount && (key === 'size' || value !== Infinity)) {
      throw badOption(key, value, 'a whole number of bytes');
    }
  }
  // V8 is very slow to add keys to an object made by spreading: it was a third of the time of a 1 KB record.
  const settings = Object.assign({}, options) as Settings;
  settings.level = direction === 'encode' ? resolveLevel(format, options) : format.levels.named.default;
  // Settings may be resolved again, and then have a level.
  if (options.effort !== undefined) settings.effort = undefined;
  settings.dictionaries = resolveDictionaries(format, direction, options);
  for (const spec of optionsFor(format, direction)) {
    if (spec.key === 'dictionary') continue;
    if (options[spec.key] !== undefined) checkOption(spec, options[spec.key]);
    else if (spec.type !== 'bytes' && spec.default !== undefined) settings[spec.key] = spec.default;
  }
  return settings;
}

function resolveLevel(format: FormatDescriptor, options: Options): number {
  if (options.effort !== undefined) return resolveEffort(format, options);
  const { level = 'default' } = options;
  const { values, named, isZeroDefault } = format.levels;
  if (level === 0 && isZeroDefault) return named.default;
  if (typeof level === 'string' && NAMED_LEVELS.includes(level)) return named[level];
  if (typeof level === 'number' && values.includes(level)) return level;
  const numbers = values.length > 3 ? `${values[0]} to ${values.at(-1)}` : values.join(', ');
  const gap = values.length > 3 && values[0] < 0 && !values.includes(0) && !isZeroDefault ? ' (not 0)' : '';
  throw badOption(`${format.name} level`, level, `${numbers}${gap}, or one of ${NAMED_LEVELS.join(', ')}`);
}

function resolveEffort(format: FormatDescriptor, { level, effort }: Options): number {
  if (level !== undefined) throw new CodecError('bad-option', 'Give either a level or an effort, not both');
  if (typeof effort === 'number' && effort >= 0 && effort <= MOST_EFFORT)
    return levelAtEffort(format.levels, effort);
  throw badOption('effort', effort, `a number from 0 to ${MOST_EFFORT}`);
}

function resolveDictionaries(format: FormatDescriptor, direction: Direction, options: Options): Uint8Array[] {
  if (options.dictionary === undefined) return [];
  const given: readonly unknown[] = Array.isArray(options.dictionary)
    ? options.dictionary
    : [options.dictionary];
  if (!given.every(isBytes)) throw badOption('dictionary', options.dictionary, 'a Uint8Array');
  const dictionaries = given.filter((dictionary) => dictionary.length > 0);
  const isSupported = optionsFor(format, direction).some(({ key }) => key === 'dictionary');
  if (!isSupported && direction === 'decode') return [];
  if (!isSupported && dictionaries.length > 0) {
    throw new CodecError('bad-option', `${format.name} cannot compress with a dictionary`);
  }
  if (dictionaries.length > 1 && !(direction === 'decode' && format.picksDictionaryById)) {
    throw new CodecError(
      'bad-option',
      `${format.name} takes one dictionary here, not ${dictionaries.length}`,
    );
  }
  return dictionaries;
}

function checkOption(spec: OptionSpec, value: unknown): void {
  switch (spec.type) {
    case 'boolean':
      if (typeof value !== 'boolean') throw badOption(spec.key, value, 'true or false');
      return;
    case 'integer':
      if (typeof value !== 'number' || !Number.isInteger(value) || value < spec.min || value > spec.max) {
        throw badOption(spec.key, value, `a whole number from ${spec.min} to ${spec.max}`);
      }
      return;
    case 'choice':
      if (!spec.choices.some((choice) => choice.value === value)) {
        throw badOption(
          spec.key,
          value,
          `one of ${spec.choices.map((choice) => showValue(choice.value)).join(', ')}`,
        );
      }
      return;
    case 'text':
      if (typeof value !== 'string') throw badOption(spec.key, value, 'a string');
      return;
    case 'bytes':
      if (!isBytes(value)) throw badOption(spec.key, value, 'a Uint8Array');
  }
}
