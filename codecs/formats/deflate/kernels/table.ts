/** From code lengths to a lookup table, RFC 1951 §3.2.2. The index holds the first bit of a code in its lowest bit. */
import {
  CODE_BITS_SHIFT,
  IS_INVALID,
  IS_SUBTABLE,
  MAX_CODE_BITS,
  NEXT_CODES,
  VALUE_SHIFT,
} from './layout.ts';

/** The only incomplete codes that are ever used have at most one code, of one bit, so one bit shows a wrong one. */
const NO_CODE = IS_INVALID | (1 << CODE_BITS_SHIFT) | 1;

/** Swaps bits, pairs, nibbles and bytes, which takes four steps where a loop takes up to 15. */
// @inline
export function reverseBits(code: i32, bitCount: i32): i32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - bitCount);
}

/** Sets every entry whose index ends in the `bitCount` bits of `code`. */
// @inline
function fill(table: i32, indexBits: i32, code: i32, bitCount: i32, entry: i32): void {
  const end = table + (4 << indexBits);
  for (let slot = table + (code << 2); slot < end; slot += 4 << bitCount) store<i32>(slot, entry);
}

/**
 * Returns the unused share of the code space, out of 2^15: 0 for a complete code. If it is negative, the lengths
 * describe no prefix code and nothing is built. No length may be over 15.
 */
export function buildTable(table: i32, indexBits: i32, symbols: i32, lengths: i32, symbolCount: i32): i32 {
  memory.fill(NEXT_CODES, 0, 4 * (MAX_CODE_BITS + 1));
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const counter = NEXT_CODES + 4 * <i32>load<u8>(lengths + symbol);
    store<i32>(counter, load<i32>(counter) + 1);
  }
  let firstFreeCode = 0;
  let longestBits = 0;
  for (let bitCount = 1; bitCount <= MAX_CODE_BITS; bitCount++) {
    const count = load<i32>(NEXT_CODES + 4 * bitCount);
    if (count > 0) longestBits = bitCount;
    store<i32>(NEXT_CODES + 4 * bitCount, firstFreeCode << 1);
    firstFreeCode = (firstFreeCode << 1) + count;
  }
  const unused = (1 << MAX_CODE_BITS) - firstFreeCode;
  if (unused < 0) return unused;

  const noCodes = i32x4.splat(NO_CODE);
  for (let offset = 0; offset < 4 << indexBits; offset += 16) v128.store(table + offset, noCodes);
  const subtableBits = longestBits - indexBits;
  let nextSubtable = 1 << indexBits;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const bitCount = <i32>load<u8>(lengths + symbol);
    if (bitCount == 0) continue;
    const counter = NEXT_CODES + 4 * bitCount;
    const code = reverseBits(load<i32>(counter), bitCount);
    store<i32>(counter, load<i32>(counter) + 1);
    // The entry holds the symbol's meaning and its size with extra bits, so that decoding needs no second table.
    const entry = load<i32>(symbols + 4 * symbol) + (bitCount << CODE_BITS_SHIFT) + bitCount;
    if (bitCount <= indexBits) {
      fill(table, indexBits, code, bitCount, entry);
      continue;
    }
    const slot = table + 4 * (code & ((1 << indexBits) - 1));
    if (!(load<i32>(slot) & IS_SUBTABLE)) {
      store<i32>(slot, (nextSubtable << VALUE_SHIFT) | IS_SUBTABLE | ((1 << subtableBits) - 1));
      nextSubtable += 1 << subtableBits;
    }
    const subtable = table + 4 * (load<i32>(slot) >>> VALUE_SHIFT);
    fill(subtable, subtableBits, code >> indexBits, bitCount - indexBits, entry);
  }
  return unused;
}
