/**
 * 32-bit CRCs that take the lowest bit of each byte first, for any polynomial. `crc` is always the finished value of
 * the bytes so far, and 0 for none.
 */
import { CRC_TABLE_BYTES } from './layout.ts';

const SLICE_BYTES: usize = 256 * 4;

/** Fills CRC_TABLE_BYTES. Slice `n` holds the remainder of each byte when `n` zero bytes follow it. */
export function buildCrcTable(table: usize, reflectedPolynomial: u32): void {
  for (let offset: usize = 0; offset < <usize>CRC_TABLE_BYTES; offset += 4) {
    let remainder = offset < SLICE_BYTES ? <u32>offset / 4 : load<u32>(table + offset - SLICE_BYTES);
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >> 1) ^ (remainder & 1 ? reflectedPolynomial : 0);
    store<u32>(table + offset, remainder);
  }
}

/** The remainder of four bytes, the last of which is looked up in the slice at `slices`. */
// @inline
function remainderOf(slices: usize, word: u32): u32 {
  // One shift and one mask both pick a byte and scale it to the size of an entry.
  return (
    load<u32>(slices + ((word & 0xff) << 2), 3 * SLICE_BYTES) ^
    load<u32>(slices + ((word >> 6) & 0x3fc), 2 * SLICE_BYTES) ^
    load<u32>(slices + ((word >> 14) & 0x3fc), SLICE_BYTES) ^
    load<u32>(slices + ((word >> 24) << 2))
  );
}

/** Takes 16 bytes a step, of which only the first four wait for the step before. */
export function updateCrc(table: usize, crc: u32, start: usize, end: usize): u32 {
  let remainder = ~crc;
  let position = start;
  for (; position + 16 <= end; position += 16) {
    remainder =
      remainderOf(table, load<u32>(position, 12)) ^
      remainderOf(table + 4 * SLICE_BYTES, load<u32>(position, 8)) ^
      remainderOf(table + 8 * SLICE_BYTES, load<u32>(position, 4)) ^
      remainderOf(table + 12 * SLICE_BYTES, load<u32>(position) ^ remainder);
  }
  for (; position < end; position++) {
    remainder = (remainder >> 8) ^ load<u32>(table + (((remainder ^ load<u8>(position)) & 0xff) << 2));
  }
  return ~remainder;
}
