/** What the inspector says about LZ4 frames and blocks. */
import { hex } from '../../core/errors.ts';
import { named, partDefiners, yesOrNo } from '../../structure/part-types.ts';

function citeDocument(name: 'Frame' | 'Block') {
  return partDefiners((section) => ({
    title: `LZ4 ${name} Format: ${section}`,
    url: `https://github.com/lz4/lz4/blob/dev/doc/lz4_${name}_format.md#${section.toLowerCase().replaceAll(' ', '-')}`,
  }));
}

const frame = citeDocument('Frame');
const block = citeDocument('Block');
const GENERAL = 'General Structure of LZ4 Frame format';
const FRAME_DESCRIPTOR = 'Frame Descriptor';
const DATA_BLOCKS = 'Data Blocks';
const SEQUENCES = 'Compressed block format';

export const FRAME = frame.part(
  'Frame',
  GENERAL,
  'A descriptor, any number of blocks, an end mark and perhaps a checksum.',
  { isFrame: true },
);
export const MAGIC = frame.magic(
  'Magic number',
  GENERAL,
  'These four bytes mark the start of a frame and tell its kind.',
  hex,
);
export const END_MARK = frame.field(
  'End mark',
  'header',
  GENERAL,
  'A block size of 0, which ends the blocks of the frame.',
);
export const CONTENT_CHECKSUM = frame.field(
  'Content checksum',
  'checksum',
  GENERAL,
  'The XXH32 hash of all the decoded content.',
  hex,
);

export const DESCRIPTOR = frame.part(
  'Frame descriptor',
  FRAME_DESCRIPTOR,
  'What a decoder must know before the first block.',
);
const flag = (label: string, note: string) => frame.field(label, 'header', FRAME_DESCRIPTOR, note, yesOrNo);
const RESERVED = frame.field(
  'Reserved',
  'header',
  FRAME_DESCRIPTOR,
  'Kept for a future feature, so it must be 0.',
);
/** The FLG and BD bytes from the lowest bit up, with each field's width. */
export const DESCRIPTOR_FLAGS = [
  [flag('Dictionary ID flag', 'Whether the descriptor holds a dictionary ID.'), 1],
  [RESERVED, 1],
  [flag('Content checksum flag', 'Whether a checksum follows the end mark.'), 1],
  [flag('Content size flag', 'Whether the descriptor holds the decoded size.'), 1],
  [flag('Block checksum flag', 'Whether a checksum follows each block.'), 1],
  [flag('Block independence flag', 'If set, no match reaches into an earlier block.'), 1],
  [frame.field('Version', 'header', FRAME_DESCRIPTOR, 'The version of the frame format; only 1 exists.'), 2],
  [RESERVED, 4],
  [
    frame.field(
      'Block maximum size',
      'header',
      FRAME_DESCRIPTOR,
      'The most that one block may decode to.',
      named(...new Array<string>(4).fill('reserved'), '64 KiB', '256 KiB', '1 MiB', '4 MiB'),
    ),
    3,
  ],
  [RESERVED, 1],
] as const;
export const CONTENT_SIZE = frame.field(
  'Content size',
  'header',
  FRAME_DESCRIPTOR,
  'The decoded size in bytes.',
);
export const DICTIONARY_ID = frame.field(
  'Dictionary ID',
  'header',
  FRAME_DESCRIPTOR,
  'Names the dictionary that decoding needs.',
);
export const HEADER_CHECKSUM = frame.field(
  'Header checksum',
  'checksum',
  FRAME_DESCRIPTOR,
  'The second byte of the XXH32 hash of the descriptor.',
  (value) => hex(value, 2),
);

export const BLOCK = frame.part(
  'Block',
  DATA_BLOCKS,
  'A piece of the content, as sequences or stored as it is.',
);
export const BLOCK_SIZE = frame.field(
  'Block size',
  'header',
  DATA_BLOCKS,
  'The bytes of data in the block, not counting its checksum.',
);
export const STORED_FLAG = frame.field(
  'Uncompressed flag',
  'header',
  DATA_BLOCKS,
  'If set, the data is the content itself.',
  yesOrNo,
);
export const STORED_DATA = frame.field(
  'Stored data',
  'literal',
  DATA_BLOCKS,
  'These bytes go to the output unchanged.',
);
export const BLOCK_CHECKSUM = frame.field(
  'Block checksum',
  'checksum',
  DATA_BLOCKS,
  'The XXH32 hash of the block as it is stored.',
  hex,
);

export const LEGACY_FRAME = frame.part(
  'Legacy frame',
  'Legacy frame',
  'Independent blocks of 8 MiB, with no descriptor, end mark or checksum.',
  { isFrame: true },
);
export const KERNEL_SIZE = frame.field(
  'Appended size',
  'header',
  'Legacy frame',
  'The decoded size, which a Linux kernel image adds after the frame.',
);

export const RAW_BLOCK = block.part('Block', SEQUENCES, 'Sequences alone, with no header, size or checksum.');
export const SEQUENCE = block.part(
  'Sequence',
  SEQUENCES,
  'A token, some literals, and a match; the last of a block has no match.',
);
export const LITERAL_NIBBLE = block.field(
  'Token: literal length',
  'literal-length',
  SEQUENCES,
  'The high half of the token counts the literals; 15 means that more bytes follow.',
);
export const MATCH_NIBBLE = block.field(
  'Token: match length',
  'match-length',
  SEQUENCES,
  'The low half of the token is the match length less 4; 15 means that more bytes follow.',
);
export const UNUSED_NIBBLE = block.field(
  'Token: unused half',
  'padding',
  SEQUENCES,
  'The last sequence has no match, so this half of its token means nothing.',
);
export const LITERAL_EXTENSION = block.field(
  'Literal length bytes',
  'literal-length',
  SEQUENCES,
  'Each byte is added to the literal length, until one is below 255.',
);
export const LITERALS = block.field(
  'Literals',
  'literal',
  SEQUENCES,
  'These bytes go to the output unchanged.',
);
export const OFFSET = block.field(
  'Offset',
  'offset',
  SEQUENCES,
  'How far back the match starts, from 1 to 65,535 bytes.',
);
export const MATCH_EXTENSION = block.field(
  'Match length bytes',
  'match-length',
  SEQUENCES,
  'Each byte is added to the match length, until one is below 255.',
);
