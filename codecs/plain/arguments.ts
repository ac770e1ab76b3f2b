import { badOption, isBytes } from '../core/options.ts';

/** For public calls: a plain view of a caller's bytes, or a `bad-option` error. */
export function bytesArgument(name: string, value: unknown): Uint8Array {
  if (!isBytes(value)) throw badOption(name, value, 'a Uint8Array');
  return new Uint8Array(value.buffer, value.byteOffset, value.length);
}
