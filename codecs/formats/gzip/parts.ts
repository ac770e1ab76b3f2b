import { hex } from '../../core/errors.ts';
import { citeRfc, named, partDefiners, yesOrNo } from '../../structure/part-types.ts';

const { part, field, magic } = partDefiners(citeRfc(1952));

const SYSTEMS = [
  'FAT',
  'Amiga',
  'VMS',
  'Unix',
  'VM/CMS',
  'Atari TOS',
  'HPFS',
  'Macintosh',
  'Z-System',
  'CP/M',
  'TOPS-20',
  'NTFS',
  'QDOS',
  'Acorn RISC OS',
];
const EFFORTS: Record<number, string> = { 0: 'not stated', 2: 'smallest', 4: 'fastest' };

function showTime(seconds: number): string {
  if (seconds === 0) return '0 (not stated)';
  return `${seconds} (${new Date(seconds * 1000).toISOString().replace('T', ' ').replace('.000Z', ' UTC')})`;
}

export const MEMBER = part(
  'Member',
  '2.2',
  'One complete compressed file; the contents of several members are joined.',
  { isFrame: true },
);
export const HEADER = part('Header', '2.3', 'Marks the data as gzip, and may describe the original file.');
export const MAGIC = magic(
  'Magic',
  '2.3.1',
  'ID1 and ID2, the bytes 1F 8B that start every member.',
  (value) => `${hex(value & 255, 2)} ${hex(value >> 8, 2)}`,
);
export const CM = field(
  'CM',
  'header',
  '2.3.1',
  'The compression method, which is always deflate.',
  (method) => `${method} (${method === 8 ? 'deflate' : 'reserved'})`,
);

export const FLG = part('FLG', '2.3.1', 'Flags that say which optional fields follow.');
/** From the lowest bit. */
export const FLAGS = [
  field('FTEXT', 'header', '2.3.1', 'A hint that the content is text.', yesOrNo),
  field('FHCRC', 'header', '2.3.1', 'Whether the header ends with a checksum of itself.', yesOrNo),
  field('FEXTRA', 'header', '2.3.1', 'Whether there is an extra field.', yesOrNo),
  field('FNAME', 'header', '2.3.1', 'Whether the name of the original file is stored.', yesOrNo),
  field('FCOMMENT', 'header', '2.3.1', 'Whether there is a comment.', yesOrNo),
];
export const RESERVED_FLAGS = field('Reserved flags', 'header', '2.3.1', 'These bits must be 0.');

export const MTIME = field(
  'MTIME',
  'header',
  '2.3.1',
  'When the original file was last changed, in seconds since 1970.',
  showTime,
);
export const XFL = field(
  'XFL',
  'header',
  '2.3.1',
  'How hard the compressor tried.',
  (value) => `${value} (${EFFORTS[value] ?? 'unknown'})`,
);
export const OS = field(
  'OS',
  'header',
  '2.3.1',
  'The kind of file system that the file came from.',
  (value) => (value < SYSTEMS.length ? named(...SYSTEMS)(value) : `${value} (unknown)`),
);

export const EXTRA_FIELD = part(
  'Extra field',
  '2.3.1.1',
  'Data for particular programs, which other readers skip.',
);
export const XLEN = field('XLEN', 'header', '2.3.1', 'The number of bytes in the extra field.');
export const SUBFIELD_ID = field(
  'Subfield ID',
  'header',
  '2.3.1.1',
  'Two letters that say what the subfield holds, such as BC for the block size in BGZF.',
);
export const SUBFIELD_LENGTH = field(
  'Subfield length',
  'header',
  '2.3.1.1',
  'The number of bytes in the subfield.',
);
export const EXTRA_DATA = field(
  'Extra data',
  'header',
  '2.3.1.1',
  'Bytes that only the program that wrote them needs to understand.',
);
export const FILE_NAME = field(
  'File name',
  'header',
  '2.3.1',
  'The name of the original file, ended by a zero byte.',
);
export const COMMENT = field('Comment', 'header', '2.3.1', 'Text for people to read, ended by a zero byte.');
export const HEADER_CRC = field(
  'CRC16',
  'checksum',
  '2.3.1',
  'The low 16 bits of the CRC-32 of the header before it.',
  (value) => hex(value, 4),
);

export const TRAILER = part('Trailer', '2.3', 'Two checks on the decoded content.');
export const CRC32 = field('CRC32', 'checksum', '2.3.1', 'The CRC-32 of the content of this member.', hex);
export const ISIZE = field(
  'ISIZE',
  'checksum',
  '2.3.1',
  'The size of the content modulo 2³², so it is not the size of a member of 4 GiB or more.',
);
