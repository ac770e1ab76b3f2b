/** What the inspector says about frames and block headers. */
import { hex } from '../../../core/errors.ts';
import { describeByte } from '../../../core/units.ts';
import { named, yesOrNo } from '../../../structure/part-types.ts';
import { field, magic, part } from './define.ts';

export const FRAME = part(
  'Frame',
  '3.1.1',
  'A header, one or more blocks and perhaps a checksum; it decodes without any other frame.',
  { isFrame: true },
);
export const MAGIC = magic(
  'Magic number',
  '3.1.1',
  'These four bytes mark the start of a Zstandard frame.',
  hex,
);
export const HEADER = part('Frame header', '3.1.1.1', 'What a decoder must know before the first block.');
export const DESCRIPTOR = part(
  'Frame header descriptor',
  '3.1.1.1.1',
  'One byte of flags that says which header fields follow.',
);
export const DICTIONARY_ID_FLAG = field(
  'Dictionary ID flag',
  'header',
  '3.1.1.1.1.6',
  'How many bytes the dictionary ID takes.',
  named('no ID', '1 byte', '2 bytes', '4 bytes'),
);
export const CHECKSUM_FLAG = field(
  'Content checksum flag',
  'header',
  '3.1.1.1.1.5',
  'Whether a checksum follows the last block.',
  yesOrNo,
);
export const RESERVED_BIT = field(
  'Reserved bit',
  'header',
  '3.1.1.1.1.4',
  'Kept for a future feature, so it must be 0.',
);
export const UNUSED_BIT = field(
  'Unused bit',
  'header',
  '3.1.1.1.1.3',
  'It has no meaning, and decoders ignore it.',
);
export const SINGLE_SEGMENT_FLAG = field(
  'Single segment flag',
  'header',
  '3.1.1.1.1.2',
  'If set, the window is the whole content and no window size is stored.',
  yesOrNo,
);
export const CONTENT_SIZE_FLAG = field(
  'Frame content size flag',
  'header',
  '3.1.1.1.1.1',
  'How many bytes the content size takes.',
  named('1 byte in a single segment, else absent', '2 bytes', '4 bytes', '8 bytes'),
);
export const WINDOW_DESCRIPTOR = part(
  'Window descriptor',
  '3.1.1.1.2',
  'How far back a match may reach, and so how much output a decoder must keep.',
);
export const WINDOW_MANTISSA = field(
  'Window mantissa',
  'header',
  '3.1.1.1.2',
  'Each step adds an eighth to the window size.',
);
export const WINDOW_EXPONENT = field(
  'Window exponent',
  'header',
  '3.1.1.1.2',
  'The window is at least 1 KiB doubled this many times.',
);
export const DICTIONARY_ID = field(
  'Dictionary ID',
  'header',
  '3.1.1.1.3',
  'Names the dictionary that decoding needs; 0 names none.',
);
export const CONTENT_SIZE = field(
  'Frame content size',
  'header',
  '3.1.1.1.4',
  'The decoded size in bytes; the two-byte form stores it less 256.',
);
export const CHECKSUM = field(
  'Content checksum',
  'checksum',
  '3.1.1',
  'The low 32 bits of the XXH64 hash of the decoded content.',
  hex,
);

export const BLOCK = part(
  'Block',
  '3.1.1.2',
  'Up to 128 KiB of the content, stored as it is, as one repeated byte, or compressed.',
);
export const BLOCK_HEADER = part(
  'Block header',
  '3.1.1.2',
  'Three bytes that give the type and size of the block.',
);
export const LAST_BLOCK = field(
  'Last block',
  'header',
  '3.1.1.2.1',
  'Whether the frame ends after this block.',
  yesOrNo,
);
export const BLOCK_TYPE_NAMES = ['raw', 'RLE', 'compressed'];
export const BLOCK_TYPE = field(
  'Block type',
  'header',
  '3.1.1.2.2',
  'How the content of the block is stored.',
  named(...BLOCK_TYPE_NAMES),
);
export const BLOCK_SIZE = field(
  'Block size',
  'header',
  '3.1.1.2.3',
  'The bytes that follow or, in an RLE block, how often the one byte repeats.',
);
export const RAW_CONTENT = field(
  'Raw content',
  'literal',
  '3.1.1.2.2',
  'These bytes go to the output unchanged.',
);
export const RLE_BYTE = field(
  'Repeated byte',
  'literal',
  '3.1.1.2.2',
  'The whole block is this byte, repeated.',
  describeByte,
);
