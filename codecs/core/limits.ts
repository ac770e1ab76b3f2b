import { CodecError } from './errors.ts';

export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

/** For formats in plain TypeScript. Decoding leaves room for the worst expansion, and keeps bit offsets below 2^32. */
export const WHOLE_INPUT_LIMITS = { encode: 256 * MiB, decode: 500 * MiB } as const;

/** The default `maxOutputSize` of calls that return their result in one array. Streams have no default limit. */
export const DEFAULT_MAX_ARRAY_OUTPUT_BYTES = GiB;

/** The default `maxWindowSize`. Memory follows the bytes produced, so a large declared window costs nothing. */
export const DEFAULT_MAX_WINDOW_BYTES = 2 * GiB;

export function outputLimitError(limitBytes: number, bitOffset?: number): CodecError {
  const reason = `The output is larger than the limit of ${limitBytes} bytes. Raise maxOutputSize to allow it`;
  return new CodecError('limit', reason, bitOffset, 'maxOutputSize');
}

/** A zeroed array, or a `limit` error where the engine would throw a RangeError. */
export function allocateBytes(byteCount: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(byteCount);
  } catch {
    throw new CodecError('limit', `There is not enough memory for ${byteCount} bytes in one piece`);
  }
}
