/** The code lengths of a complex prefix code, RFC 7932 §3.5. Streams of small meta-blocks spend much of their time here. */
import * as at from './layout.ts';
import { bitsAt, rootEntry } from './symbols.ts';

const CODE_SPACE = 1 << at.MAX_CODE_BITS;

export function startCodeLengths(): void {
  store<i32>(at.NEXT_SYMBOL, 0);
  store<i32>(at.UNUSED_SPACE, CODE_SPACE);
  store<i32>(at.LAST_LENGTH, 8);
  store<i32>(at.TOKEN_ENTRY, 0);
}

/**
 * Fills CODE_LENGTHS, which must be zeros, until the symbols or the code space run out; with `isListenedTo` it stops
 * after one code. TOKEN_ENTRY and LENGTH_BIT tell of the last code, and NEXT_SYMBOL may lie past the end after a repeat.
 */
export function readCodeLengths(symbolCount: i32, isListenedTo: bool): i32 {
  let position = load<i32>(at.INPUT_BIT);
  let symbol = load<i32>(at.NEXT_SYMBOL);
  let space = load<i32>(at.UNUSED_SPACE);
  let lastLength = load<i32>(at.LAST_LENGTH);
  let entry = load<i32>(at.TOKEN_ENTRY);
  do {
    const bits = bitsAt(position);
    const lastEntry = entry;
    entry = rootEntry(at.CODE_LENGTH_TABLE, (1 << at.CODE_LENGTH_INDEX_BITS) - 1, bits);
    const code = entry >>> at.SYMBOL_SHIFT;
    store<i32>(at.LENGTH_BIT, position);
    position += entry & 0xff;
    if (code < at.REPEAT_LAST) {
      store<u8>(symbol++, code, at.CODE_LENGTHS);
      // Selects, since unused symbols come at random. The mask turns the whole space, for length 0, into none.
      lastLength = select(code, lastLength, code > 0);
      space -= (CODE_SPACE >> code) & (CODE_SPACE - 1);
    } else {
      // Repeat codes of one kind in a row are digits of a single count.
      const extraBits = code == at.REPEAT_LAST ? 2 : 3;
      const earlier = entry == lastEntry ? load<i32>(at.RUN_LENGTH) : 0;
      const extra = (<i32>(bits >> (<u64>entry))) & ((1 << extraBits) - 1);
      const runLength = (earlier > 0 ? (earlier - 2) << extraBits : 0) + extra + 3;
      store<i32>(at.RUN_LENGTH, runLength);
      position += extraBits;
      const end = symbol + runLength - earlier;
      for (; code == at.REPEAT_LAST && symbol < min(end, symbolCount); symbol++) {
        store<u8>(symbol, lastLength, at.CODE_LENGTHS);
        space -= CODE_SPACE >> lastLength;
      }
      symbol = end;
    }
    if (position > load<i32>(at.INPUT_END_BIT)) return at.NEEDS_INPUT;
  } while (symbol < symbolCount && space > 0 && !isListenedTo);
  store<i32>(at.INPUT_BIT, position);
  store<i32>(at.NEXT_SYMBOL, symbol);
  store<i32>(at.UNUSED_SPACE, space);
  store<i32>(at.LAST_LENGTH, lastLength);
  store<i32>(at.TOKEN_ENTRY, entry);
  return at.GO_ON;
}
