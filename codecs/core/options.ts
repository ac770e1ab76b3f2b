import { CodecError } from './errors.ts';
import type { FormatId } from './format-id.ts';
import type { NamedLevel } from './levels.ts';
import type { NoticeListener } from './notices.ts';
import type { SkippableFrame } from './skippable-frame.ts';

const CALLBACK_OPTIONS = ['onProgress', 'onNotice', 'onSkippableFrame'] as const;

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
  /** In place of `level`, for any format: 0 is its first level, 50 its default and 100 its last. */
  effort?: number;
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
  onNotice?: NoticeListener;
  /** When decoding a format whose checksum is optional, gives a notice for each frame that says whether it has one. */
  reportChecksums?: boolean;
  /** When decoding zstd or LZ4, called with each skippable frame, in file order. */
  onSkippableFrame?: (frame: SkippableFrame) => void;
  [formatOption: string]: unknown;
}

/** Options as a coder gets them: validated against its descriptor, with defaults filled in and a numeric level. */
export interface Settings extends Options {
  level: number;
  /** The `dictionary` option, without empty entries. There are several only for a format that picks by ID. */
  dictionaries: readonly Uint8Array[];
}

/** Unlike `instanceof`, this also accepts arrays from another realm, such as a frame or a test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    ArrayBuffer.isView(value) &&
    (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array' &&
    !isDetached(value)
  );
}

/** An array whose buffer was transferred looks empty, and must not pass for an empty file. */
function isDetached(view: ArrayBufferView): boolean {
  try {
    if (view.byteLength === 0) new Uint8Array(view.buffer, 0, 0);
    return false;
  } catch {
    return true;
  }
}

export function badOption(name: string, value: unknown, allowed: string): CodecError {
  return new CodecError('bad-option', `The ${name} is ${showValue(value)}, but must be ${allowed}`);
}

export function showValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (ArrayBuffer.isView(value) && isDetached(value)) return 'an array whose buffer has been transferred';
  return typeof value === 'object' && value !== null ? Object.prototype.toString.call(value) : String(value);
}

/** For public calls: a plain view of a caller's bytes, or a `bad-option` error. */
export function bytesArgument(name: string, value: unknown): Uint8Array {
  if (!isBytes(value)) throw badOption(name, value, 'a Uint8Array');
  return new Uint8Array(value.buffer, value.byteOffset, value.length);
}

/** For public calls: the options, with their signal and callbacks checked. `null` and `false` stand for no options. */
export function optionsArgument<Given extends object>(given: Given | undefined): Partial<Given> {
  const value: unknown = given;
  if (value === undefined || value === null || value === false) return {};
  if (typeof value !== 'object' || Array.isArray(value) || ArrayBuffer.isView(value))
    throw badOption('options argument', value, 'an object of options');
  const options = value as Options;
  const signal = options.signal ?? undefined;
  // Not `instanceof`, which would refuse a signal from another realm.
  if (signal !== undefined && !(isFunction(signal.throwIfAborted) && isFunction(signal.addEventListener)))
    throw badOption('signal', signal, 'an AbortSignal');
  for (const key of CALLBACK_OPTIONS) {
    const callback = options[key] ?? undefined;
    if (callback !== undefined && !isFunction(callback))
      throw badOption(`${key} option`, callback, 'a function');
  }
  return value;
}

/** For options that follow a single argument, where `files.map(decompress)` puts an index. */
export function optionsOrIndex<Given extends object>(given: Given | undefined): Partial<Given> {
  return optionsArgument(typeof given === 'number' ? undefined : given);
}

function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}
