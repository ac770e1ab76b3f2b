/** What the inspector says about the parts of a legacy frame that RFC 8878 lacks, or lays out otherwise. */
import { hex } from '../../../core/errors.ts';
import { describeBytes } from '../../../core/units.ts';
import { partDefiners } from '../../../structure/part-types.ts';

const { part, field, magic } = partDefiners((versions) => ({ title: `Legacy zstd ${versions}` }));
const ALL = 'v0.1 to v0.7';
const WITH_DUMPS = 'v0.1 to v0.5';

export const FRAME = part(
  'Legacy frame',
  ALL,
  'A frame from before the format was settled in v0.8: a magic number, perhaps a header, blocks and an end marker.',
  { kind: 'frame', isFrame: true },
);
export const MAGIC = magic(
  'Magic number',
  ALL,
  'These four bytes mark a legacy frame, and give its version.',
);
export const HEADER = part(
  'Frame header',
  'v0.4 to v0.6',
  'What a decoder must know before the first block.',
);
export const WINDOW = field(
  'Window log',
  'header',
  'v0.4 to v0.6',
  'How far back a match may reach, as a power of two; it is stored less 11, or less 12 in v0.6.',
  (log) => `${log} (${describeBytes(2 ** log)})`,
);
export const RESERVED = field('Reserved bits', 'header', 'v0.4 to v0.6', 'These must be 0.');
export const UNUSED = field('Unused bits', 'header', ALL, 'They have no meaning, and decoders ignore them.');
export const CONTENT_SIZE_FLAG = field(
  'Frame content size flag',
  'header',
  'v0.6',
  'Whether the content size takes 0, 1, 2 or 8 bytes.',
);
export const CONTENT_SIZE = field(
  'Frame content size',
  'header',
  'v0.6',
  'It is not checked, because the v0.6 tool wrote only the size of the first piece that it compressed.',
);

export const BLOCK_HEADER = part(
  'Block header',
  ALL,
  'Three bytes, the highest first, that give the type and size of the block; no flag marks the last block.',
);
export const BLOCK_TYPE = field(
  'Block type',
  'header',
  ALL,
  'Compressed (0), raw (1), one repeated byte (2), or the end of the frame (3).',
);
export const BLOCK_SIZE = field(
  'Block size',
  'header',
  ALL,
  'The bytes that follow or, in an RLE block, how often the one byte repeats.',
);
export const END_MARKER = part('End marker', ALL, 'A block header of type 3, which ends the frame.');
export const CHECKSUM = field(
  'Content checksum',
  'checksum',
  'v0.7',
  'Bits 11 to 32 of the XXH64 hash of the decoded content.',
);
export const showChecksum = (checksum: number): string => hex(checksum, 6);

export const LITERALS_HEADER = part(
  'Literals section header',
  ALL,
  'How the literals are stored, and how many there are.',
);
export const LITERALS_TYPE = field(
  'Literals block type',
  'header',
  ALL,
  'Huffman-coded, stored or one repeated byte; from v0.5, also coded with an earlier table (treeless).',
);
export const SIZE_FORMAT = field(
  'Size format',
  'header',
  'v0.5 to v0.7',
  'How wide the sizes are and, for Huffman coding, whether there is one stream (1) or four.',
);
export const LITERAL_COUNT = field('Regenerated size', 'header', ALL, 'The number of literals.');
export const HUFFMAN_SIZE = field(
  'Compressed size',
  'header',
  ALL,
  'The bytes taken by the Huffman table and streams together; v0.1 counts the next two bytes too.',
);
export const TREE_HEADER = field(
  'Huffman header byte',
  'table',
  ALL,
  'Below 128, the size of the FSE-coded weights; to 241, 127 plus the number of plain weights; above, a count of weights that are all 1.',
);
export const FINAL_WEIGHT_STATE = field(
  'Final weight state',
  'table',
  WITH_DUMPS,
  'Both states finish at 0 with no bits left, which is how the end of the weights is marked.',
);
export const INTERLEAVED_STREAMS = part(
  'Interleaved Huffman streams',
  'v0.1',
  'Four backward streams give a literal each in turn; after the last multiple of 16, the first gives the rest.',
  { isBackward: true },
);

export const SEQUENCE_COUNT = field(
  'Number of sequences',
  'header',
  ALL,
  'Two bytes up to v0.4, where tables and states follow even a 0; one to three bytes after that.',
);
export const DUMPS_SIZE_FORM = field(
  'Dumps size form',
  'header',
  WITH_DUMPS,
  'If set, the size of the dumps takes 16 bits; if not, 9.',
);
export const DUMPS_SIZE = field('Dumps size', 'header', WITH_DUMPS, 'The bytes that the dumps take.');
export const DUMPS = part(
  'Dumps',
  WITH_DUMPS,
  'The lengths that are too large for a code of their own, in whole bytes and in the order of their sequences.',
);
const DUMP_NOTE = 'One byte that is added to the largest code, or 255 and then the whole value.';
export const LONG_LITERAL_LENGTH = field('Long literal length', 'literal-length', WITH_DUMPS, DUMP_NOTE);
export const LONG_MATCH_LENGTH = field(
  'Long match length',
  'match-length',
  WITH_DUMPS,
  `${DUMP_NOTE} The match is 4 bytes longer.`,
);
export const OFFSET_BITS = field(
  'Offset extra bits',
  'offset',
  WITH_DUMPS,
  'Code c has c − 1 of these bits, which are added to 2 to that power; code 0 repeats an offset.',
);
