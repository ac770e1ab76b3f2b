/** What the inspector says about the lzop container. */
import { hex } from '../../core/errors.ts';
import { named, partDefiners } from '../../structure/part-types.ts';
import { FLAG } from './constants.ts';

const { part, field, magic } = partDefiners((section) => ({ title: `lzop container: ${section}` }));
const showVersion = (version: number): string => hex(version, 4);

const FLAG_NAMES: [number, string][] = [
  [FLAG.contentAdler32, 'Adler-32 of content'],
  [FLAG.dataAdler32, 'Adler-32 of compressed data'],
  [FLAG.contentCrc32, 'CRC-32 of content'],
  [FLAG.dataCrc32, 'CRC-32 of compressed data'],
  [FLAG.headerCrc32, 'CRC-32 of header'],
  [FLAG.extraField, 'extra field'],
  [FLAG.filter, 'filter'],
  [FLAG.path, 'name has a path'],
];

function showFlags(flags: number): string {
  const names = FLAG_NAMES.filter(([flag]) => flags & flag).map(([, name]) => name);
  return names.length > 0 ? `${hex(flags)} (${names.join(', ')})` : hex(flags);
}

function showTime(seconds: number): string {
  return seconds === 0
    ? '0 (not recorded)'
    : `${seconds} (${new Date(seconds * 1000).toISOString().replace('.000', '')})`;
}

export const MEMBER = part('Member', 'members', 'One file: a header, blocks and an end mark.', {
  isFrame: true,
});
export const HEADER = part('Header', 'header', 'Names the file, and says which checksums its blocks have.');
export const MAGIC = magic('Magic number', 'header', 'These nine bytes mark the start of a member.');
export const VERSION = field(
  'Version',
  'header',
  'header',
  'The version of lzop whose format was written.',
  showVersion,
);
export const LIBRARY_VERSION = field(
  'Library version',
  'header',
  'header',
  "The version of the writer's LZO library, which has no effect on decoding.",
  showVersion,
);
export const VERSION_NEEDED = field(
  'Version needed',
  'header',
  'header',
  'The oldest lzop that can read this member.',
  showVersion,
);
export const METHOD = field(
  'Method',
  'header',
  'header',
  'How hard the writer searched; all three decode alike.',
  named('reserved', 'LZO1X-1', 'LZO1X-1(15)', 'LZO1X-999'),
);
export const LEVEL = field(
  'Level',
  'header',
  'header',
  "The writer's level, which has no effect on decoding.",
);
export const FLAGS = field(
  'Flags',
  'header',
  'header',
  "Which optional fields are present, and in the highest byte the writer's operating system.",
  showFlags,
);
export const FILTER = field(
  'Filter',
  'header',
  'filters',
  'Each byte was replaced by its difference from the byte this far before it, and matches are of those differences.',
);
export const MODE = field(
  'Mode',
  'header',
  'header',
  "The file's Unix type and permissions.",
  (mode) => `0o${mode.toString(8)}`,
);
export const TIME = field(
  'Modification time',
  'header',
  'header',
  'Seconds since 1970: the low 32 bits.',
  showTime,
);
export const TIME_HIGH = field(
  'Modification time, high half',
  'header',
  'header',
  'The high 32 bits of the time.',
);
export const NAME_LENGTH = field(
  'Name length',
  'header',
  'header',
  'The bytes of the name; 0 if the input was a pipe.',
);
export const NAME = field('Name', 'header', 'header', 'The name of the original file.');
export const HEADER_CHECKSUM = field(
  'Header checksum',
  'checksum',
  'header',
  'An Adler-32 or CRC-32 of everything between the magic number and here.',
  hex,
);
export const EXTRA_LENGTH = field(
  'Extra field length',
  'header',
  'extra field',
  'The bytes of the extra field.',
);
export const EXTRA = field('Extra field', 'payload', 'extra field', 'Decoders pass over these bytes.');
export const EXTRA_CHECKSUM = field(
  'Extra field checksum',
  'checksum',
  'extra field',
  "A checksum, of the header's kind, of the extra field and its length.",
  hex,
);
export const BLOCK = part('Block', 'blocks', 'A piece of the file; no block refers to another.');
export const DECODED_LENGTH = field('Decoded length', 'header', 'blocks', 'The bytes that the block makes.');
export const STORED_LENGTH = field(
  'Stored length',
  'header',
  'blocks',
  'The bytes of data in the block, which is not compressed if both lengths are equal.',
);
export const CONTENT_ADLER32 = field(
  'Adler-32 of the content',
  'checksum',
  'blocks',
  "Checks the block's decoded bytes.",
  hex,
);
export const CONTENT_CRC32 = field(
  'CRC-32 of the content',
  'checksum',
  'blocks',
  "Checks the block's decoded bytes.",
  hex,
);
export const DATA_ADLER32 = field(
  'Adler-32 of the compressed data',
  'checksum',
  'blocks',
  "Checks the block's data before it is decoded.",
  hex,
);
export const DATA_CRC32 = field(
  'CRC-32 of the compressed data',
  'checksum',
  'blocks',
  "Checks the block's data before it is decoded.",
  hex,
);
export const STORED = field(
  'Stored data',
  'literal',
  'blocks',
  'The content without compression, since that would gain nothing.',
);
export const END_MARK = field('End mark', 'header', 'blocks', 'A decoded length of 0 ends the member.');
