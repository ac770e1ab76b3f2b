/** Reads a block's Huffman codes into SYMBOLS. Bits are counted from the start of WINDOW, the highest of a byte first. */
import { GROUP_SYMBOLS, MAX_CODE_BITS } from '../../kernels/layout.ts';
import { swapLowBytes } from '../../kernels/vectors.ts';
import {
  BASES,
  BLOCK_ENDED,
  LIMITS,
  NEEDS_INPUT,
  OUT_OF_GROUPS,
  QUICK_BITS,
  QUICK_SYMBOL_SHIFT,
  SELECTORS,
  SORTED_SYMBOLS,
  SYMBOLS,
  TABLE_BYTES,
  TABLES,
  UNKNOWN_CODE,
  WINDOW,
} from './layout.ts';

/** One load gives 57 bits or more, which is this many quick codes. It divides a group. */
const CODES_PER_LOAD = 5;
const LENGTH_MASK = (1 << QUICK_SYMBOL_SHIFT) - 1;

let stopBit: u32 = 0;
let stopSymbol: u32 = 0;

export function bitReached(): u32 {
  return stopBit;
}

export function symbolsRead(): u32 {
  return stopSymbol;
}

// @inline
function bitsAt(bit: u32): u64 {
  return u64(i64x2.extract_lane(swapLowBytes(v128.load64_zero(bit >> 3, WINDOW)), 0)) << (bit & 7);
}

/** Returns an entry like those of the quick table, or 0 for an unknown code. */
// @inline
function searchCode(table: usize, bits: u64): u32 {
  const value = u32(bits >> (64 - MAX_CODE_BITS));
  // Skips the lengths that the quick table covers, unless the code is among them.
  let length: u32 = select<u32>(QUICK_BITS + 1, 1, value >= load<u32>(table, LIMITS + 4 * QUICK_BITS));
  while (length <= u32(MAX_CODE_BITS) && value >= load<u32>(table + (length << 2), LIMITS)) length++;
  if (length > u32(MAX_CODE_BITS)) return 0;
  const index = (value >> (MAX_CODE_BITS - length)) + load<u32>(table + (length << 2), BASES);
  return (u32(load<u16>(table + (index << 1), SORTED_SYMBOLS)) << QUICK_SYMBOL_SHIFT) | length;
}

// @inline
function stop(status: i32, bit: u32, target: usize): i32 {
  stopBit = bit;
  stopSymbol = u32(target - SYMBOLS) >> 1;
  return status;
}

/**
 * Reads groups from `group` on. One that turns out to pass `endBit` is dropped, to be read again when there is more
 * input, so the stale bytes beyond it decide nothing.
 */
export function readSymbols(group: u32, groupLimit: u32, bit: u32, endBit: u32, endSymbol: u32): i32 {
  let target: usize = SYMBOLS + group * 2 * GROUP_SYMBOLS;
  for (; group < groupLimit; group++) {
    const table = TABLES + u32(load<u8>(group, SELECTORS)) * TABLE_BYTES;
    const groupBit = bit;
    const groupEnd = target + 2 * GROUP_SYMBOLS;
    const groupStart = target;
    while (target < groupEnd) {
      const batchEnd = min(target + 2 * CODES_PER_LOAD, groupEnd);
      let bits = bitsAt(bit);
      do {
        const entry = u32(load<u16>(table + (u32(bits >> (64 - QUICK_BITS)) << 1)));
        // The quick table leaves out the end symbol too, so this one test catches all that is rare.
        if (entry == 0) break;
        store<u16>(target, entry >> QUICK_SYMBOL_SHIFT);
        // No mask: a shift reads only the entry's low 6 bits, which are the length.
        bits <<= u64(entry);
        bit += entry & LENGTH_MASK;
        target += 2;
      } while (target < batchEnd);
      if (target == batchEnd) continue;

      const found = searchCode(table, bitsAt(bit));
      const neededBits = select<u32>(found & LENGTH_MASK, MAX_CODE_BITS, found != 0);
      if (bit + neededBits > endBit) return stop(NEEDS_INPUT, groupBit, groupStart);
      if (found == 0) return stop(UNKNOWN_CODE, bit, target);
      store<u16>(target, found >> QUICK_SYMBOL_SHIFT);
      bit += neededBits;
      target += 2;
      if (found >> QUICK_SYMBOL_SHIFT == endSymbol) return stop(BLOCK_ENDED, bit, target);
    }
    if (bit > endBit) return stop(NEEDS_INPUT, groupBit, groupStart);
  }
  return stop(OUT_OF_GROUPS, bit, target);
}
