import type { Direction } from './coding.ts';
import { CodecError } from './errors.ts';
import {
  NAMED_LEVELS,
  type FormatDescriptor,
  type FormatId,
  type NamedLevel,
  type OptionSpec,
} from './format.ts';

export interface Progress {
  /** Input bytes handed to the codec. */
  bytesRead: number;
  /** Input bytes that the codec has taken in. */
  bytesProcessed: number;
  bytesWritten: number;
}

/** What a caller may pass. Each format adds options of its own, listed in its descriptor. */
export interface Options {
  /** When decoding, the format to read instead of the detected one. */
  format?: FormatId;
  level?: number | NamedLevel;
  /** When decoding zstd, several may be given; each frame picks its own by ID. */
  dictionary?: Uint8Array | readonly Uint8Array[];
  /** `'raw'` takes the dictionary as plain content, whatever its first bytes are. */
  dictionaryKind?: 'auto' | 'raw';
  /** Whether to write a checksum or, when decoding, to verify it. */
  checksum?: boolean;
  maxOutputSize?: number;
  maxWindowSize?: number;
  /** The uncompressed size: for decoding raw blocks that do not record it, and for telling an encoding stream. */
  size?: number;
  /** For an encoding stream: write out each chunk so that it can be decoded before the next one comes. */
  flush?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Told of anything unusual that is no fault, such as ignored bytes at the end of a file. */
  onNotice?: (message: string) => void;
  [formatOption: string]: unknown;
}

/** Options as a coder gets them: validated against its descriptor, with defaults filled in and a numeric level. */
export interface Settings extends Options {
  level: number;
  /** The `dictionary` option, without empty entries. There are several only for a format that picks by ID. */
  dictionaries: readonly Uint8Array[];
}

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
  settings.level = direction === 'encode' ? resolveLevel(format, options.level) : format.levels.named.default;
  settings.dictionaries = resolveDictionaries(format, direction, options);
  for (const spec of optionsFor(format, direction)) {
    if (spec.key === 'dictionary') continue;
    if (options[spec.key] !== undefined) checkOption(spec, options[spec.key]);
    else if (spec.type !== 'bytes' && spec.default !== undefined) settings[spec.key] = spec.default;
  }
  return settings;
}

function resolveLevel(format: FormatDescriptor, level: Options['level'] = 'default'): number {
  const { values, named } = format.levels;
  if (typeof level === 'string' && NAMED_LEVELS.includes(level)) return named[level];
  if (typeof level === 'number' && values.includes(level)) return level;
  const numbers = values.length > 3 ? `${values[0]} to ${values.at(-1)}` : values.join(', ');
  const gap = values.length > 3 && values[0] < 0 && !values.includes(0) ? ' (not 0)' : '';
  throw badOption(`${format.name} level`, level, `${numbers}${gap}, or one of ${NAMED_LEVELS.join(', ')}`);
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
          `one of ${spec.choices.map((choice) => show(choice.value)).join(', ')}`,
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

/** Unlike `instanceof`, this also accepts arrays from another realm, such as a frame or a test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

export function badOption(name: string, value: unknown, allowed: string): CodecError {
  return new CodecError('bad-option', `The ${name} is ${show(value)}, but must be ${allowed}`);
}

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  return typeof value === 'object' && value !== null ? Object.prototype.toString.call(value) : String(value);
}
