/** A block's tables as Inspect shows them. */
import { describeByte } from '../../../core/units.ts';
import { canonicalCodes } from '../../../entropy/canonical-codes.ts';
import type { HuffmanTable, ListTable } from '../../../structure/tables.ts';
import { GROUP_SYMBOLS } from '../kernels/layout.ts';
import { symbolName } from '../parts.ts';

export function symbolMapView(usedBytes: number[], definedAtBit: number): ListTable {
  return {
    type: 'list',
    title: 'Symbol map',
    note: 'The byte values that the block has, as the move-to-front list holds them at the start.',
    definedAtBit,
    columns: ['Place', 'Byte'],
    rowCount: () => usedBytes.length,
    row: (place) => [place, describeByte(usedBytes[place])],
  };
}

export function selectorsView(selectors: number[], definedAtBit: number): ListTable {
  return {
    type: 'list',
    title: 'Selectors',
    note: 'The Huffman table of each group of 50 symbols.',
    definedAtBit,
    columns: ['Group', 'First symbol', 'Table'],
    rowCount: () => selectors.length,
    row: (group) => [group, group * GROUP_SYMBOLS, selectors[group]],
  };
}

export function huffmanView(index: number, lengths: Uint8Array, definedAtBit: number): HuffmanTable {
  const codes = canonicalCodes(lengths);
  return {
    type: 'huffman',
    title: `Huffman table ${index}`,
    note: 'Its symbols are the two run digits, the places of the move-to-front list, and the end of the block.',
    definedAtBit,
    lengths: lengths.map((length, symbol) => (codes[symbol] < 2 ** length ? length : 0)),
    codes,
    symbolName: (symbol) => symbolName(symbol, lengths.length - 1),
  };
}
