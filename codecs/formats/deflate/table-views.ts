/** A block's Huffman codes in the inspector's terms. */
import { describeByte } from '../../core/units.ts';
import { canonicalCodes } from '../../entropy/canonical-codes.ts';
import type { HuffmanTable } from '../../structure/tables.ts';
import {
  END_OF_BLOCK_SYMBOL,
  FIRST_LENGTH_SYMBOL,
  REPEAT_LAST_SYMBOL,
  REPEAT_RANGES,
  type Range,
} from './alphabets.ts';
import type { Dialect } from './dialects.ts';

function nameRange(noun: string, range: Range | undefined): string {
  if (!range) return 'reserved';
  const { base, extraBits } = range;
  return extraBits === 0 ? `${noun} ${base}` : `${noun} ${base}–${base + 2 ** extraBits - 1}`;
}

export function nameLiteralSymbol(symbol: number, dialect: Dialect): string {
  if (symbol < END_OF_BLOCK_SYMBOL) return describeByte(symbol);
  if (symbol === END_OF_BLOCK_SYMBOL) return 'end of block';
  return nameRange('length', dialect.lengths[symbol - FIRST_LENGTH_SYMBOL]);
}

export function nameDistanceSymbol(symbol: number, dialect: Dialect): string {
  return nameRange('distance', dialect.distances[symbol]);
}

function nameCodeLengthSymbol(symbol: number): string {
  if (symbol < REPEAT_LAST_SYMBOL) return symbol === 0 ? 'unused' : `${symbol}-bit code`;
  const noun = symbol === REPEAT_LAST_SYMBOL ? 'repeat last ×' : 'unused ×';
  return nameRange(noun, REPEAT_RANGES[symbol - REPEAT_LAST_SYMBOL]);
}

/** The views copy `lengths`. A code with no `definedAtBit` is a fixed one. */
function viewer(title: string, note: string, nameSymbol: (symbol: number, dialect: Dialect) => string) {
  return (dialect: Dialect, lengths: Uint8Array, definedAtBit?: number): HuffmanTable => ({
    type: 'huffman',
    title,
    note,
    mode: definedAtBit === undefined ? 'fixed' : 'dynamic',
    definedAtBit,
    lengths: lengths.slice(),
    codes: canonicalCodes(lengths),
    symbolName: (symbol) => nameSymbol(symbol, dialect),
  });
}

export const viewCodeLengthCode = viewer(
  'Code lengths',
  'The code in which the lengths of the other two codes are written.',
  nameCodeLengthSymbol,
);
export const viewLiteralCode = viewer(
  'Literals and lengths',
  'One code serves bytes, the lengths of matches and the end of the block.',
  nameLiteralSymbol,
);
export const viewDistanceCode = viewer('Distances', 'The code that follows each length.', nameDistanceSymbol);
