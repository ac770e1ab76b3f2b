/** What both loops do with bits: look a symbol up, and work out what it means. */
import { patternBefore, patternStride } from '../../../../lz/kernels/patterns.ts';
import * as at from './layout.ts';

/** A word of one category's state. */
// @inline
export function stateOf(category: i32, address: i32): i32 {
  return load<i32>(address + category * at.CATEGORY_BYTES);
}

// @inline
export function setState(category: i32, address: i32, value: i32): void {
  store<i32>(address + category * at.CATEGORY_BYTES, value);
}

/** At least 57 bits, the next one lowest. */
// @inline
export function bitsAt(position: i32): u64 {
  // Loading afresh from the bit position needs no branch, unlike refilling a buffer.
  return load<u64>(position >>> 3, at.INPUT) >> (<u64>(position & 7));
}

// @inline
export function rootEntry(table: i32, mask: i32, bits: u64): i32 {
  return load<i32>(table + (((<i32>bits) & mask) << 2));
}

// @inline
export function subtableEntry(table: i32, mask: i32, pointer: i32, bits: u64): i32 {
  const index = ((<i32>bits) >>> popcnt(mask)) & pointer & 0xff;
  return load<i32>(table + (((pointer >>> at.SYMBOL_SHIFT) + index) << 2));
}

// @inline
export function lookUp(table: i32, mask: i32, bits: u64): i32 {
  const entry = rootEntry(table, mask, bits);
  return entry & at.IS_SUBTABLE ? subtableEntry(table, mask, entry, bits) : entry;
}

/** The extra bits of an entry that takes at most 57 bits. */
// @inline
export function extraBitsOf(entry: i32, bits: u64): i32 {
  // No mask on the first shift: it reads only the entry's low 6 bits, which count the bits that it takes.
  return <i32>((bits & (((<u64>1) << (<u64>entry)) - 1)) >> (<u64>((entry >>> at.CODE_BITS_SHIFT) & 15)));
}

/** Where the eight bytes about an entry's symbol lie in their table. */
// @inline
export function recordOf(entry: i32): i32 {
  return (entry >>> at.SYMBOL_SHIFT) << 3;
}

// @inline
export function commandTable(): i32 {
  return load<i32>(stateOf(at.COMMAND, at.BLOCK_TYPE) << 2, at.COMMAND_MAP);
}

// @inline
export function distanceTable(command: i32): i32 {
  const row = stateOf(at.DISTANCE, at.BLOCK_TYPE) * at.DISTANCE_ROW_BYTES;
  return load<i32>(row + <i32>load<u8>(command, at.DISTANCE_SLOT), at.DISTANCE_MAP);
}

/** Four times the context of a literal, §7.1. */
// @inline
export function contextSlot(mode: i32, last: i32, beforeLast: i32): i32 {
  const tables = mode << 9;
  return load<u8>(tables + last, at.CONTEXT_TABLES) | load<u8>(tables + beforeLast, at.CONTEXT_TABLES + 256);
}

/** §4. Every symbol takes the same sum, since a branch on whether it uses the ring would often be mispredicted. */
// @inline
export function distanceOf(entry: i32, bits: u64): i32 {
  const record = recordOf(entry);
  const slot = (load<i32>(at.RING_CURSOR) - <i32>load<u8>(record, at.RING_DEPTH)) & at.RING_MASK;
  const earlier = load<i32>(slot, at.RING) & (<i32>load<i8>(record, at.USES_RING));
  return (
    load<i32>(record, at.DISTANCE_BASE) + earlier + (extraBitsOf(entry, bits) << load<i32>(at.POSTFIX_BITS))
  );
}

/** Symbol 0 must leave the ring as it is, which it does by writing the last distance over itself. */
// @inline
export function rememberDistance(entry: i32, distance: i32): void {
  const cursor = load<i32>(at.RING_CURSOR) + <i32>load<u8>(recordOf(entry), at.RING_STEP);
  store<i32>(at.RING_CURSOR, cursor);
  store<i32>(cursor & at.RING_MASK, distance, at.RING);
}

/** The longest distance that is a copy. Beyond it lies the dictionary. */
// @inline
export function reachAt(output: i32): i32 {
  return min(output - at.OUTPUT, load<i32>(at.WINDOW_BYTES));
}

/** It may write up to 31 bytes past the match. */
// @inline
export function copyMatch(output: i32, length: i32, distance: i32): void {
  const source = output - distance;
  if (distance >= 16) {
    // Most matches fit two vectors, so the loop, whose end would be mispredicted, is rarely entered.
    v128.store(output, v128.load(source));
    v128.store(output, v128.load(source, 16), 16);
    for (let offset = 32; offset < length; offset += 16)
      v128.store(output + offset, v128.load(source + offset));
  } else {
    const pattern = patternBefore(output, distance);
    const step = i32(patternStride(distance));
    for (let offset = 0; offset < length; offset += step) v128.store(output + offset, pattern);
  }
}
