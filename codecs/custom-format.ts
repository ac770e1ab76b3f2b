/** A caller's own format: two functions over whole arrays, dressed as a descriptor with coders. */
import { startsWith } from './core/bytes.ts';
import type { Coder } from './core/coder.ts';
import type { Coding, Direction } from './core/coding.ts';
import { CodecError } from './core/errors.ts';
import type { FormatId } from './core/format-id.ts';
import { levelAtEffort, MOST_EFFORT, NAMED_LEVELS, type Levels } from './core/levels.ts';
import { GiB } from './core/limits.ts';
import { badOption, bytesArgument, isBytes, type Options } from './core/options.ts';
import { isSkippableFrameAt } from './core/skippable-frame.ts';
import { registry } from './registry.ts';

const LONGEST_MAGIC_BYTES = 64;
const LARGEST_INPUT_BYTES = GiB;

/** `options` are the caller's, with `level` as a number of this format, and without `format` and `onProgress`. */
export type CustomCoder = (
  data: Uint8Array,
  options: Options & { level: number },
) => Uint8Array | Promise<Uint8Array>;

export interface CustomFormat {
  /** No built-in format will ever have one that starts with `x-`. */
  id: string;
  /** What every file starts with: 1 to 64 bytes. */
  magic: Uint8Array | readonly number[];
  /** Returns the whole file, magic included. Without it, the format can only be read. */
  compress?: CustomCoder;
  /** Gets the whole file, magic included. */
  decompress: CustomCoder;
  /** From the fastest to the smallest. */
  levels?: readonly number[];
  /** The middle one of `levels` unless given. */
  defaultLevel?: number;
  /** The names of the options that the two functions read, so that any other can be noticed as unknown. */
  options?: readonly string[];
}

/** Adds a format for as long as this module lives. Returns its id, typed so that the other functions take it. */
export function registerFormat(format: CustomFormat): FormatId {
  if (typeof format !== 'object' || format === null) throw badOption('format', format, 'an object');
  const { id, compress, decompress } = format;
  if (typeof id !== 'string' || id === '') throw badOption('id', id, 'a string that is not empty');
  if (typeof decompress !== 'function') throw badOption('decompress', decompress, 'a function');
  if (compress !== undefined && typeof compress !== 'function')
    throw badOption('compress', compress, 'a function');
  const magic = checkMagic(format.magic);
  registry.register({
    id: id as FormatId,
    name: id,
    summary: 'A format that the program registered.',
    colour: 'gray',
    magics: [magic],
    extensions: {},
    levels: checkLevels(format),
    options: [],
    uncheckedOptions: checkOptionNames(format),
    async loadEncoder() {
      if (!compress) throw new CodecError('unsupported', `${id} was registered without a compress function`);
      return wholeCoder(id, magic, 'encode', compress.bind(format));
    },
    loadDecoder: async () => wholeCoder(id, magic, 'decode', decompress.bind(format)),
  });
  return id as FormatId;
}

function checkMagic(given: CustomFormat['magic']): number[] {
  const magic: number[] = isBytes(given) || Array.isArray(given) ? Array.from(given) : [];
  const isByte = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= 0xff;
  if (magic.length === 0 || magic.length > LONGEST_MAGIC_BYTES || !magic.every(isByte)) {
    throw badOption('magic', given, `a Uint8Array or an array of 1 to ${LONGEST_MAGIC_BYTES} bytes`);
  }
  if (isSkippableFrameAt(Uint8Array.from(magic), 0)) {
    throw new CodecError(
      'bad-option',
      'The magic starts like a skippable frame, which belongs to zstd and LZ4',
    );
  }
  return magic;
}

function checkOptionNames({ options }: CustomFormat): string[] | 'any' {
  if (options === undefined) return 'any';
  if (Array.isArray(options) && options.every((name) => typeof name === 'string')) return [...options];
  throw badOption('list of options', options, 'an array of names');
}

/** The five names lie evenly on the scale of effort. */
function checkLevels({ levels = [1], defaultLevel }: CustomFormat): Levels {
  const values: number[] = Array.isArray(levels) ? [...levels] : [];
  if (values.length === 0 || !values.every(Number.isInteger) || new Set(values).size < values.length) {
    throw badOption('list of levels', levels, 'an array of one or more different whole numbers');
  }
  const usual = defaultLevel ?? values[(values.length - 1) >> 1];
  if (!values.includes(usual)) throw badOption('defaultLevel', usual, `one of ${values.join(', ')}`);
  const named = { fastest: usual, fast: usual, default: usual, small: usual, smallest: usual };
  NAMED_LEVELS.forEach((name, index) => {
    named[name] = levelAtEffort({ values, named }, (MOST_EFFORT * index) / (NAMED_LEVELS.length - 1));
  });
  return { values, named };
}

function wholeCoder(id: string, magic: number[], direction: Direction, code: CustomCoder): Coder {
  return function* (input, settings, trace): Coding {
    if (trace)
      throw new CodecError('unsupported', `${id} is a registered format, whose structure is not known`, 0);
    const data = yield* input.readAll(LARGEST_INPUT_BYTES, id);
    if (direction === 'decode' && !startsWith(data, magic)) {
      throw new CodecError('corrupt', `The input does not start with the magic of ${id}`, 0);
    }
    // Left out so that a format which wraps another can pass its options on.
    const options = { ...settings, format: undefined, onProgress: undefined, dictionaries: undefined };
    // The caller's own call has dealt with unknown options, and a call that is passed them would not know this format's.
    const { onNotice } = settings;
    options.onNotice &&= (message, notice) => {
      if (notice?.kind !== 'unknown-option') onNotice?.(message, notice);
    };
    const name = `result of ${id}'s ${direction === 'encode' ? 'compress' : 'decompress'}`;
    const output = bytesArgument(name, yield* awaited(() => code(data, options)));
    if (direction === 'encode' && !startsWith(output, magic)) {
      throw new CodecError('bad-option', `The ${name} does not start with its magic`);
    }
    yield output;
  };
}

function* awaited(work: () => unknown): Coding<unknown> {
  let result: unknown;
  yield { kind: 'load', load: async () => void (result = await work()) };
  return result;
}
