import { allocateBytes } from './limits.ts';

/**
 * A result of the public API, always on an ordinary ArrayBuffer. `Blob` and `Response` refuse a plain `Uint8Array`, and
 * a variable inferred as `Uint8Array<ArrayBuffer>` cannot be given one, as released programs do. Only this passes as both.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type OutputBytes = Uint8Array<any>;

/** An unsigned little-endian number. It is exact up to 2^53. */
export function readLittleEndian(bytes: Uint8Array, offset: number, byteCount: number): number {
  let value = 0;
  for (let index = offset + byteCount - 1; index >= offset; index--) value = value * 256 + bytes[index];
  return value;
}

/** An unsigned big-endian number. It is exact up to 2^53. */
export function readBigEndian(bytes: Uint8Array, offset: number, byteCount: number): number {
  let value = 0;
  for (let index = offset; index < offset + byteCount; index++) value = value * 256 + bytes[index];
  return value;
}

export function littleEndian(value: number, byteCount: number): Uint8Array {
  const bytes = new Uint8Array(byteCount);
  for (let index = 0, rest = value; index < byteCount; index++, rest = Math.floor(rest / 256)) {
    bytes[index] = rest % 256;
  }
  return bytes;
}

export function bigEndian(value: number, byteCount: number): Uint8Array {
  return littleEndian(value, byteCount).reverse();
}

export function concatBytes(pieces: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = allocateBytes(pieces.reduce((total, piece) => total + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

export function startsWith(bytes: ArrayLike<number>, prefix: readonly number[], offset = 0): boolean {
  return prefix.every((byte, index) => bytes[offset + index] === byte);
}

/** The position of the highest set bit of a positive 32-bit number. */
export function floorLog2(value: number): number {
  return 31 - Math.clz32(value);
}
