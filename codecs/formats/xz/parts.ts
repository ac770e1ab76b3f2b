import { upperHex } from '../../core/byte-text.ts';
import { hex } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { partDefiners, yesOrNo } from '../../structure/part-types.ts';
import { dictionaryBytesOf, LAST_DICTIONARY_CODE } from '../lzma/lzma2.ts';

const { part, field, magic } = partDefiners((section) => ({
  title: `The .xz File Format §${section}`,
  url: 'https://tukaani.org/xz/xz-file-format.txt',
}));

const CHECK_NAMES: Record<number, string> = { 0: 'none', 1: 'CRC-32', 4: 'CRC-64', 10: 'SHA-256' };
const FILTER_NAMES: Record<number, string> = {
  0x03: 'delta',
  0x04: 'x86',
  0x05: 'PowerPC',
  0x06: 'IA-64',
  0x07: 'ARM',
  0x08: 'ARM-Thumb',
  0x09: 'SPARC',
  0x0a: 'ARM64',
  0x0b: 'RISC-V',
  0x21: 'LZMA2',
};

export const nameCheck = (id: number): string => CHECK_NAMES[id] ?? 'reserved';
export const nameFilter = (id: number): string => FILTER_NAMES[id] ?? `unknown filter 0x${upperHex(id, 1)}`;

const showQuarterSize = (value: number): string => `${value} (${(value + 1) * 4} bytes)`;
const showLessOne = (value: number): string => `${value} (${describeBytes(value + 1)})`;

export const STREAM = part(
  'Stream',
  '2.1',
  'Blocks and their index between a header and a footer; the contents of several streams are joined.',
  { isFrame: true },
);
export const STREAM_HEADER = part(
  'Stream Header',
  '2.1.1',
  'Marks the data as xz and names the check that its blocks carry.',
);
export const HEADER_MAGIC = magic('Header Magic Bytes', '2.1.1.1', 'The six bytes that start every stream.');
export const RESERVED_FLAGS = field('Reserved flags', 'header', '2.1.1.2', 'These bits must be 0.');
export const CHECK_TYPE = field(
  'Check type',
  'header',
  '2.1.1.2',
  'The kind of checksum that follows each block.',
  (id) => `${id} (${nameCheck(id)})`,
);
export const CRC32 = field(
  'CRC32',
  'checksum',
  '6',
  'Guards the other fields of this header, index or footer.',
  hex,
);

export const BLOCK = part(
  'Block',
  '3',
  'A stretch of the content, with its own filters and check, that decodes without any other.',
  { holdsBlocks: true },
);
export const BLOCK_HEADER = part(
  'Block Header',
  '3.1',
  'Lists the filters of the block, and may give its sizes.',
);
export const BLOCK_HEADER_SIZE = field(
  'Block Header Size',
  'header',
  '3.1.1',
  'The length of this header in units of four bytes, less one.',
  showQuarterSize,
);
export const FILTER_COUNT = field(
  'Number of filters',
  'header',
  '3.1.2',
  'How many filters the data went through, less one.',
  (value) => `${value} (${value + 1} in all)`,
);
export const HAS_COMPRESSED_SIZE = field(
  'Compressed Size present',
  'header',
  '3.1.2',
  'Whether the header gives the size of the compressed data.',
  yesOrNo,
);
export const HAS_UNCOMPRESSED_SIZE = field(
  'Uncompressed Size present',
  'header',
  '3.1.2',
  'Whether the header gives the size of the content.',
  yesOrNo,
);
export const COMPRESSED_SIZE = field(
  'Compressed Size',
  'header',
  '3.1.3',
  'The bytes of compressed data in the block.',
);
export const UNCOMPRESSED_SIZE = field(
  'Uncompressed Size',
  'header',
  '3.1.4',
  'The bytes that the block decodes to.',
);
export const FILTER = part(
  'Filter Flags',
  '3.1.5',
  'One step that the encoder applied; the decoder undoes them from the last.',
);
export const FILTER_ID = field(
  'Filter ID',
  'header',
  '5.3',
  'Which filter this is: LZMA2 compresses, and the others prepare data for it.',
  (id) => `${id} (${nameFilter(id)})`,
);
export const PROPERTIES_SIZE = field(
  'Size of Properties',
  'header',
  '3.1.5',
  'The bytes of settings that follow.',
);
export const DICTIONARY_SIZE = field(
  'Dictionary Size',
  'header',
  '5.3.1',
  'How far back a match may reach, which sets the memory that decoding needs.',
  (code) => `${code} (${code > LAST_DICTIONARY_CODE ? 'invalid' : describeBytes(dictionaryBytesOf(code))})`,
);
export const DELTA_DISTANCE = field(
  'Delta distance',
  'header',
  '5.3.3',
  'Each byte is stored as its difference from the one this far back, less one.',
  showLessOne,
);
export const START_OFFSET = field(
  'Start offset',
  'header',
  '5.3.2',
  'The address that the branch converter gives the first byte.',
);
export const HEADER_PADDING = field(
  'Header Padding',
  'padding',
  '3.1.6',
  'Zero bytes that fill the header to its stated size.',
);

export const COMPRESSED_DATA = part('Compressed Data', '3.2', 'LZMA2 chunks, up to a control byte of 0.');
export const BLOCK_PADDING = field(
  'Block Padding',
  'padding',
  '3.3',
  'Zero bytes that bring the block to a multiple of four.',
);
export const CHECK = field('Check', 'checksum', '3.4', 'The checksum of the content of the block.');

export const INDEX = part('Index', '4', 'The sizes of all the blocks, so that a reader can seek to one.');
export const INDEX_INDICATOR = field(
  'Index Indicator',
  'header',
  '4.1',
  'A zero where the size of the next block header would be.',
);
export const RECORD_COUNT = field('Number of Records', 'header', '4.2', 'How many blocks the stream has.');
export const RECORD = part('Record', '4.3', 'The sizes of one block.');
export const UNPADDED_SIZE = field(
  'Unpadded Size',
  'table',
  '4.3.1',
  'The bytes of the block in the file, without its padding.',
);
export const RECORD_UNCOMPRESSED_SIZE = field(
  'Uncompressed Size',
  'table',
  '4.3.2',
  'The bytes that the block decodes to.',
);
export const INDEX_PADDING = field(
  'Index Padding',
  'padding',
  '4.4',
  'Zero bytes that bring the index to a multiple of four.',
);

export const STREAM_FOOTER = part(
  'Stream Footer',
  '2.1.2',
  'Leads a reader from the end of the file back to the index.',
);
export const BACKWARD_SIZE = field(
  'Backward Size',
  'header',
  '2.1.2.2',
  'The length of the index in units of four bytes, less one.',
  showQuarterSize,
);
export const FOOTER_MAGIC = magic('Footer Magic Bytes', '2.1.2.4', 'The letters YZ, which end every stream.');
export const STREAM_PADDING = field(
  'Stream Padding',
  'padding',
  '2.2',
  'Zero bytes after a stream, in a multiple of four.',
);
