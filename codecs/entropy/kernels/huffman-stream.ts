/** Writes one Huffman-coded stream, last symbol first, because it is read backwards. RFC 8878 §4.2.2. */
import { finishBackwardStream, resumeBits, writeBits } from './bit-writer.ts';

/** Five codes of up to 11 bits and 7 pending bits fit one 64-bit store. */
const GROUP_SYMBOLS: usize = 5;

// @inline
function entryOf(table: usize, symbol: u32): u64 {
  return load<u64>(table + (symbol << 3));
}

/** No code may be longer than 11 bits. Returns where the stream ends. */
export function writeHuffmanStream(output: usize, table: usize, start: usize, end: usize): usize {
  const groupsStart = start + ((end - start) % GROUP_SYMBOLS);
  let pending: u64 = 0;
  let pendingBits: u32 = 0;
  for (let position = end; position > groupsStart;) {
    position -= GROUP_SYMBOLS;
    // Codes enter at the top and push the earlier ones down. A shift reads only an entry's low 6 bits, its length,
    // and the lengths that collect at the bottom fall off when the group is aligned.
    let group = entryOf(table, load<u8>(position, 4));
    let lengths = u32(group);
    let entry = entryOf(table, load<u8>(position, 3));
    group = (group >> entry) | entry;
    lengths += u32(entry);
    entry = entryOf(table, load<u8>(position, 2));
    group = (group >> entry) | entry;
    lengths += u32(entry);
    entry = entryOf(table, load<u8>(position, 1));
    group = (group >> entry) | entry;
    lengths += u32(entry);
    entry = entryOf(table, load<u8>(position));
    group = (group >> entry) | entry;
    lengths += u32(entry);

    // A shift counts modulo 64, so shifting by `0 - lengths` brings the top `lengths` bits to the bottom.
    pending |= (group >> (0 - lengths)) << pendingBits;
    pendingBits += lengths;
    // Always stores, and moves on by the whole bytes, so no branch asks whether the word is full.
    store<u64>(output, pending);
    output += pendingBits >> 3;
    pending >>= pendingBits & 56;
    pendingBits &= 7;
  }
  resumeBits(output, pending, pendingBits);
  for (let position = groupsStart; position > start; position--) {
    const entry = entryOf(table, load<u8>(position - 1));
    writeBits(u32(entry >> (0 - entry)), u32(entry));
  }
  return finishBackwardStream();
}
