/** The Consensys LZSS stream, version 1. Its bits run from the highest of each byte. */
import { concatBytes } from '../../core/bytes.ts';

export const VERSION = 1;
export const HEADER_BYTES = 3;
/** For the input, and for the augmented dictionary. */
export const MAX_INPUT_BYTES = 2 ** 22;
export const MAX_MATCH_BYTES = 256;

/** A reference is its symbol, the length minus 1 in 8 bits, and the distance minus 1. */
export interface ReferenceKind {
  name: 'short' | 'long';
  symbol: number;
  distanceBits: number;
  maxDistance: number;
}

export const SHORT: ReferenceKind = { name: 'short', symbol: 0xfe, distanceBits: 14, maxDistance: 2 ** 14 };
export const LONG: ReferenceKind = { name: 'long', symbol: 0xff, distanceBits: 21, maxDistance: 2 ** 21 };

/** The symbols of the two references cannot be literals. */
export function isReserved(byte: number): boolean {
  return byte >= SHORT.symbol;
}

/** Both sides append the two reserved bytes to a dictionary that lacks either, so that they can be referred to. */
export function augment(dictionary: Uint8Array = new Uint8Array(0)): Uint8Array {
  const reserved = [SHORT.symbol, LONG.symbol];
  return concatBytes(
    reserved.every((byte) => dictionary.includes(byte)) ? [dictionary] : [dictionary, reserved],
  );
}
