/** The parts of a bzip2 file. The format has no official specification; references name its own parts. */
import { upperHex } from '../../core/byte-text.ts';
import { hex } from '../../core/errors.ts';
import { partDefiners, yesOrNo } from '../../structure/part-types.ts';
import type { FieldType } from '../../structure/trace.ts';
import { DIGIT_ZERO } from './constants.ts';
import { RUN_B } from './kernels/layout.ts';

const { part, field, magic } = partDefiners((section) => ({
  title: `bzip2 format: ${section}`,
  url: 'https://github.com/dsnet/compress/blob/master/doc/bzip2-format.pdf',
}));

export const showMarker = (value: number): string => `0x${upperHex(value, 12)}`;
const showMap = (value: number): string => value.toString(2).padStart(16, '0');

export const STREAM = part(
  'Stream',
  'stream',
  'A header, any number of blocks and a trailer; a file may hold several.',
  { isFrame: true },
);
export const MAGIC = magic('Magic', 'stream header', 'The letters BZh mark a bzip2 stream.', () => '"BZh"');
export const LEVEL = field(
  'Level',
  'header',
  'stream header',
  'A digit that limits each block to that many times 100,000 bytes, once its runs are collapsed.',
  (value) => `${value - DIGIT_ZERO} (blocks of up to ${(value - DIGIT_ZERO) * 100} kB)`,
);
export const END_MARKER = field(
  'End marker',
  'header',
  'stream trailer',
  'The digits of the square root of pi end the stream.',
  showMarker,
);
export const STREAM_CRC = field(
  'Stream CRC',
  'checksum',
  'stream trailer',
  'The CRCs of all blocks, combined by rotating one bit left and taking the exclusive or.',
  hex,
);
export const UNKNOWN_MARKER = field(
  'Unknown marker',
  'header',
  'block header',
  'A block marker or an end marker belongs here.',
  showMarker,
);
export const SKIPPED = field(
  'Skipped bits',
  'unread',
  'block header',
  'Recovery passed over these damaged bits to reach the next marker.',
);

export const BLOCK = part(
  'Block',
  'block',
  'A stretch of data that is sorted and coded on its own, and may start at any bit.',
);
export const BLOCK_MARKER = field(
  'Block marker',
  'header',
  'block header',
  'The digits of pi start every block.',
  showMarker,
);
export const BLOCK_CRC = field(
  'Block CRC',
  'checksum',
  'block header',
  "The CRC-32 of the block's original bytes.",
  hex,
);
export const RANDOMISED = field(
  'Randomised',
  'header',
  'block header',
  'Old versions flipped scattered bits of a repetitive block to sort it faster, and set this.',
  yesOrNo,
);
export const ORIGIN = field(
  'Origin pointer',
  'header',
  'block header',
  'The row of the sorted rotations that holds the block itself.',
);

export const SYMBOL_MAP = part(
  'Symbol map',
  'symbol map',
  'Which byte values the block has; in order, they start the move-to-front list.',
);
export const USED_RANGES = field(
  'Used ranges',
  'table',
  'symbol map',
  'One bit for each range of 16 byte values, set if the block has any of them.',
  showMap,
);
export const USED_BYTES = field(
  'Used bytes',
  'table',
  'symbol map',
  'One bit for each byte value of a used range, set if the block has it.',
);

export const TABLE_COUNT = field(
  'Table count',
  'table',
  'selectors',
  'How many Huffman tables the block has, from 2 to 6.',
);
export const SELECTOR_COUNT = field(
  'Selector count',
  'table',
  'selectors',
  'How many selectors follow: one for each group of 50 symbols.',
);
export const SELECTORS = part(
  'Selectors',
  'selectors',
  'Which Huffman table codes each group of 50 symbols.',
);
export const SELECTOR = field(
  'Selector',
  'table',
  'selectors',
  "The table's place in a move-to-front list of tables, as that many ones and a zero.",
  (table) => `table ${table}`,
);

export const HUFFMAN_TABLE = part(
  'Huffman table',
  'Huffman tables',
  'The length of the code of every symbol, from which the codes follow.',
);
export const FIRST_LENGTH = field(
  'Starting length',
  'table',
  'Huffman tables',
  "The length from which the first symbol's steps start.",
);
export const CODE_LENGTH = field(
  'Code length',
  'table',
  'Huffman tables',
  'Steps from the length before: 10 adds one, 11 takes one away, and 0 ends.',
);

export const SYMBOLS = part(
  'Symbols',
  'block data',
  'The sorted block after move-to-front and zero-run coding, as Huffman codes.',
);
export const GROUP = part(
  'Group',
  'block data',
  'Up to 50 symbols that are coded with the table that one selector names.',
);
export const RUN_DIGIT: FieldType = field(
  'Run digit',
  'literal',
  'block data',
  'Repeats the byte at the front of the list: the nth digit in a row adds 2^(n-1) bytes if RUNA, and twice that if RUNB.',
  symbolName,
);
export const LIST_PLACE = field(
  'List place',
  'literal',
  'block data',
  'Takes the byte at this place of the move-to-front list, and moves it to the front.',
  (symbol) => `${symbol - 1}`,
);
export const END_OF_BLOCK = field(
  'End of block',
  'header',
  'block data',
  'The last symbol of the alphabet ends the block.',
);
export const UNKNOWN_CODE = field(
  'Unknown code',
  'literal',
  'block data',
  "No code of the group's table starts with these bits.",
);

export function symbolName(symbol: number, endSymbol?: number): string {
  if (symbol === endSymbol) return 'end of block';
  if (symbol <= RUN_B) return symbol === RUN_B ? 'RUNB' : 'RUNA';
  return `place ${symbol - 1}`;
}
