/** A block's Huffman codes in the inspector's terms. */
import { describeByte } from '../../core/units.ts';
import { canonicalCodes } from '../../entropy/canonical-codes.ts';
import type { HuffmanTable } from '../../structure/tables.ts';
import {
  DISTANCE_RANGES,
  END_OF_BLOCK_SYMBOL,
  FIRST_LENGTH_SYMBOL,
  LENGTH_RANGES,
  REPEAT_LAST_SYMBOL,
  REPEAT_RANGES,
  type Range,
} from './alphabets.ts';

function nameRange(noun: string, range: Range | undefined): string {
  if (!range) return 'reserved';
  const { base, extraBits } = range;
  return extraBits === 0 ? `${noun} ${base}` : `${noun} ${base}–${base + 2 ** extraBits - 1}`;
}

export function nameLiteralSymbol(symbol: number): string {
  if (symbol < END_OF_BLOCK_SYMBOL) return describeByte(symbol);
  if (symbol === END_OF_BLOCK_SYMBOL) return 'end of block';
  return nameRange('length', LENGTH_RANGES[symbol - FIRST_LENGTH_SYMBOL]);
}

export function nameDistanceSymbol(symbol: number): string {
  return nameRange('distance', DISTANCE_RANGES[symbol]);
}

function nameCodeLengthSymbol(symbol: number): string {
  if (symbol < REPEAT_LAST_SYMBOL) return symbol === 0 ? 'unused' : `${symbol}-bit code`;
  const noun = symbol === REPEAT_LAST_SYMBOL ? 'repeat last ×' : 'unused ×';
  return nameRange(noun, REPEAT_RANGES[symbol - REPEAT_LAST_SYMBOL]);
}

/** The views copy `lengths`. A code with no `definedAtBit` is a fixed one. */
function viewer(title: string, note: string, symbolName: (symbol: number) => string) {
  return (lengths: Uint8Array, definedAtBit?: number): HuffmanTable => ({
    type: 'huffman',
    title,
    note,
    mode: definedAtBit === undefined ? 'fixed' : 'dynamic',
    definedAtBit,
    lengths: lengths.slice(),
    codes: canonicalCodes(lengths),
    symbolName,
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
