/** Writes what lies between a block's CRC and its symbols. */
import type { MsbWriter } from '../../../bits/bit-writer.ts';
import {
  FIRST_LENGTH_BITS,
  MAP_WIDTH,
  ORIGIN_BITS,
  SELECTOR_COUNT_BITS,
  TABLE_COUNT_BITS,
} from '../constants.ts';

export interface BlockHeader {
  origin: number;
  usedBytes: number[];
  selectors: Uint8Array;
  /** The code lengths of each table. */
  tables: Uint8Array[];
}

const LENGTHEN = 0b10;
const SHORTEN = 0b11;

export function writeBlockHeader(writer: MsbWriter, header: BlockHeader): void {
  writer.write(0, 1); // Not randomised.
  writer.write(header.origin, ORIGIN_BITS);
  writeSymbolMap(writer, header.usedBytes);
  writer.write(header.tables.length, TABLE_COUNT_BITS);
  writer.write(header.selectors.length, SELECTOR_COUNT_BITS);
  writeSelectors(writer, header);
  for (const lengths of header.tables) writeCodeLengths(writer, lengths);
}

function writeSymbolMap(writer: MsbWriter, usedBytes: number[]): void {
  const ranges = new Uint16Array(MAP_WIDTH);
  for (const byte of usedBytes) ranges[byte >> 4] |= 0x8000 >> (byte & 15);
  for (const range of ranges) writer.write(range === 0 ? 0 : 1, 1);
  for (const range of ranges) if (range !== 0) writer.write(range, MAP_WIDTH);
}

/** Each is its table's place in a move-to-front list, in unary. */
function writeSelectors(writer: MsbWriter, { selectors, tables }: BlockHeader): void {
  const recent = tables.map((_, table) => table);
  for (let group = 0; group < selectors.length; group++) {
    const table = selectors[group];
    let place = 0;
    for (let displaced = recent[0]; displaced !== table;) {
      const next = recent[++place];
      recent[place] = displaced;
      displaced = next;
    }
    recent[0] = table;
    writer.write((2 << place) - 2, place + 1);
  }
}

function writeCodeLengths(writer: MsbWriter, lengths: Uint8Array): void {
  let current = lengths[0];
  writer.write(current, FIRST_LENGTH_BITS);
  for (const length of lengths) {
    for (; current < length; current++) writer.write(LENGTHEN, 2);
    for (; current > length; current--) writer.write(SHORTEN, 2);
    writer.write(0, 1);
  }
}
