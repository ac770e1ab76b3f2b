/** From code lengths to a lookup table, RFC 7932 §3.2. The index holds the first bit of a code in its lowest bit. */
import {
  CODE_BITS_SHIFT,
  CODE_LENGTHS,
  IS_SUBTABLE,
  LENGTH_CURSORS,
  MAX_CODE_BITS,
  SORTED_SYMBOLS,
  SYMBOL_SHIFT,
  USED_SYMBOLS,
} from './layout.ts';

/** Adds one to a code whose bits are reversed. A longer code gains its zeros at the top, so it needs no shift. */
// @inline
function nextCode(code: i32, bitCount: i32): i32 {
  const highestZero = 0x80000000 >>> clz(code ^ ((1 << bitCount) - 1));
  return (code & (highestZero - 1)) | highestZero;
}

// @inline
function sortedSymbol(rank: i32): i32 {
  return load<u16>(rank << 1, SORTED_SYMBOLS);
}

// @inline
function lengthOf(symbol: i32): i32 {
  return load<u8>(symbol, CODE_LENGTHS);
}

// @inline
function entryOf(entries: i32, symbol: i32, bitCount: i32): i32 {
  return load<i32>(entries + (symbol << 2)) + (bitCount << CODE_BITS_SHIFT) + bitCount;
}

/** Lists the symbols that have a code, shortest first. Each length's cursor is left at the end of its symbols. */
function sortSymbols(symbolCount: i32): void {
  for (let offset = 0; offset < 64; offset += 16) v128.store(offset, i32x4.splat(0), LENGTH_CURSORS);
  let usedBytes = 0;
  // Most symbols of a small meta-block have no code, so a mask finds those that do, 16 at a time.
  for (let first = 0; first < symbolCount; first += 16) {
    let used = i8x16.bitmask(i8x16.ne(v128.load(first, CODE_LENGTHS), i8x16.splat(0)));
    for (used &= (1 << min(symbolCount - first, 16)) - 1; used; used &= used - 1) {
      const cursor = lengthOf(first + ctz(used)) << 2;
      store<i32>(cursor, load<i32>(cursor, LENGTH_CURSORS) + 1, LENGTH_CURSORS);
      store<u16>(usedBytes, first + ctz(used), USED_SYMBOLS);
      usedBytes += 2;
    }
  }
  for (let bitCount = 1, rank = 0; bitCount <= MAX_CODE_BITS; bitCount++) {
    const count = load<i32>(bitCount << 2, LENGTH_CURSORS);
    store<i32>(bitCount << 2, rank, LENGTH_CURSORS);
    rank += count;
  }
  for (let offset = 0; offset < usedBytes; offset += 2) {
    const symbol = <i32>load<u16>(offset, USED_SYMBOLS);
    const cursor = lengthOf(symbol) << 2;
    const rank = load<i32>(cursor, LENGTH_CURSORS);
    store<u16>(rank << 1, symbol, SORTED_SYMBOLS);
    store<i32>(cursor, rank + 1, LENGTH_CURSORS);
  }
}

/** Builds the table of CODE_LENGTHS, which must make a complete code, and returns the address after it. */
export function buildTable(table: i32, indexBits: i32, entries: i32, symbolCount: i32): i32 {
  sortSymbols(symbolCount);
  let code = 0;
  let rank = 0;
  // The table doubles with each length, so a short code is written once and then spread by wide copies.
  for (let bitCount = 1; bitCount <= indexBits; bitCount++) {
    const halfBytes = 2 << bitCount;
    for (let offset = 0; offset < halfBytes; offset += 16)
      v128.store(table + halfBytes + offset, v128.load(table + offset));
    for (const end = load<i32>(bitCount << 2, LENGTH_CURSORS); rank < end; rank++) {
      store<i32>(table + (code << 2), entryOf(entries, sortedSymbol(rank), bitCount));
      code = nextCode(code, bitCount);
    }
  }

  let entryCount = 1 << indexBits;
  while (rank < load<i32>(MAX_CODE_BITS << 2, LENGTH_CURSORS)) {
    let end = rank;
    for (let space = 1 << (MAX_CODE_BITS - indexBits); space > 0; end++)
      space -= 1 << (MAX_CODE_BITS - lengthOf(sortedSymbol(end)));
    const size = 1 << (lengthOf(sortedSymbol(end - 1)) - indexBits);
    const pointer = (entryCount << SYMBOL_SHIFT) | IS_SUBTABLE | (size - 1);
    store<i32>(table + ((code & ((1 << indexBits) - 1)) << 2), pointer);
    for (; rank < end; rank++) {
      const bitCount = lengthOf(sortedSymbol(rank));
      const entry = entryOf(entries, sortedSymbol(rank), bitCount);
      for (let index = code >> indexBits; index < size; index += 1 << (bitCount - indexBits))
        store<i32>(table + ((entryCount + index) << 2), entry);
      code = nextCode(code, bitCount);
    }
    entryCount += size;
  }
  return table + (entryCount << 2);
}
