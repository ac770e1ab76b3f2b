/**
 * Finds markers at any bit. Wherever one starts, it covers the next five bytes whole, and so one of every four aligned
 * pairs of bytes tells that it may be there. Nothing stops a marker's bits from occurring inside a block, so a hit is
 * only a candidate.
 */
import { BLOCK_MARKER, END_MARKER, MARKER_BITS } from '../constants.ts';

export interface Marker {
  /** From the start of the bytes searched. */
  bit: number;
  isBlock: boolean;
}

const STRIDE_BYTES = 4;
const STRIDE_BITS = 8 * STRIDE_BYTES;
const PAIR_BITS = 16;

/** For each pair of bytes, whether a marker has those 16 bits at one of its first 32 offsets. */
const isTelltale = new Uint8Array(1 << PAIR_BITS);
for (const marker of [BLOCK_MARKER, END_MARKER]) {
  for (let offset = 0; offset < STRIDE_BITS; offset++) {
    isTelltale[Math.floor(marker / 2 ** (MARKER_BITS - PAIR_BITS - offset)) % 2 ** PAIR_BITS] = 1;
  }
}

function halfAt(bytes: Uint8Array, bit: number): number {
  const index = Math.floor(bit / 8);
  const word = (bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3];
  return (word << (bit % 8)) >>> 8;
}

/** A function of its own, so that the engine compiles this loop with integers alone. */
function findTelltale(pairs: DataView, from: number, end: number): number {
  const table = isTelltale;
  let index = from | 0;
  while (index < end && table[pairs.getUint16(index)] === 0) index += STRIDE_BYTES;
  return index;
}

/** The first marker that starts at `fromBit` or later and lies wholly in `bytes`. */
export function findMarker(bytes: Uint8Array, fromBit: number): Marker | undefined {
  const lastBit = bytes.length * 8 - MARKER_BITS;
  const pairs = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let index = Math.ceil(fromBit / 8); ; index += STRIDE_BYTES) {
    index = findTelltale(pairs, index, bytes.length - 1);
    if (index >= bytes.length - 1) return undefined;
    const stopBit = Math.min(index * 8, lastBit);
    for (let bit = Math.max(index * 8 - STRIDE_BITS + 1, fromBit); bit <= stopBit; bit++) {
      const value = halfAt(bytes, bit) * 2 ** 24 + halfAt(bytes, bit + 24);
      if (value === BLOCK_MARKER || value === END_MARKER) return { bit, isBlock: value === BLOCK_MARKER };
    }
  }
}
