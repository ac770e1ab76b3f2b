import { describeByte } from '../../core/units.ts';
import { named, partDefiners } from '../../structure/part-types.ts';
import type { HuffmanTable } from '../../structure/tables.ts';
import {
  DISTANCE_CODE,
  END_LENGTH,
  LENGTH_BASES,
  LENGTH_CODE,
  LENGTH_EXTRA_BITS,
  LITERAL_CODE,
  windowBytesOf,
  type FixedCode,
} from './codes.ts';

const { part, field } = partDefiners((section) => ({ title: `PKWARE DCL stream: ${section}` }));

function lengthsOfSymbol(symbol: number): string {
  const first = LENGTH_BASES[symbol];
  const last = first + (1 << LENGTH_EXTRA_BITS[symbol]) - 1;
  if (last === END_LENGTH) return `length ${first} to ${last - 1}, or the end`;
  return last === first ? `length ${first}` : `length ${first} to ${last}`;
}

export const HEADER = part('Header', 'header', 'Two bytes that give the mode and the window.');
export const MODE = field(
  'Mode',
  'header',
  'header',
  'Whether literals are plain bytes or Huffman codes.',
  named('binary', 'ASCII'),
);
export const WINDOW = field(
  'Window',
  'header',
  'header',
  'The number of plain bits in a distance, which sets how far a match reaches.',
  (code) => `${code} (${code >= 4 && code <= 6 ? `${windowBytesOf(code)} bytes` : 'invalid'})`,
);
export const TOKENS = part('Tokens', 'tokens', 'Literals and matches, up to the end code.');
export const LITERAL = field(
  'Literal',
  'literal',
  'tokens',
  'A 0 bit, then one byte of output: 8 plain bits in binary mode, a code in ASCII mode.',
  describeByte,
);
export const MATCH_FLAG = field(
  'Match flag',
  'match-length',
  'tokens',
  'A 1 bit says that a length follows.',
);
export const LENGTH_SYMBOL = field(
  'Length symbol',
  'match-length',
  'codes',
  'Picks a range of match lengths.',
  (symbol) => `${symbol} (${lengthsOfSymbol(symbol)})`,
);
export const LENGTH_EXTRA = field(
  'Length extra bits',
  'match-length',
  'codes',
  'Added to the first length of the range.',
);
export const DISTANCE_SYMBOL = field(
  'Distance symbol',
  'offset',
  'codes',
  'The upper six bits of the distance minus 1.',
);
export const DISTANCE_LOW = field(
  'Distance low bits',
  'offset',
  'tokens',
  'The rest of the distance minus 1: two bits for a length of 2, otherwise as the header says.',
);
export const END_CODE = field(
  'End code',
  'header',
  'tokens',
  'A match flag and the length 519, which ends the stream.',
);

function fixedTable(title: string, note: string, { lengths, codes }: FixedCode): HuffmanTable {
  return { type: 'huffman', title, note, mode: 'predefined', lengths, codes };
}

export const LITERAL_TABLE = fixedTable(
  'Literal code',
  'Made for English text, and used only in ASCII mode.',
  LITERAL_CODE,
);
export const LENGTH_TABLE: HuffmanTable = {
  ...fixedTable('Length code', 'A length of 3 has the shortest code.', LENGTH_CODE),
  symbolName: lengthsOfSymbol,
};
export const DISTANCE_TABLE: HuffmanTable = {
  ...fixedTable(
    'Distance code',
    'Codes the upper six bits of a distance; near ones are cheaper.',
    DISTANCE_CODE,
  ),
  symbolName: String,
};
