import { hex } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { partDefiners } from '../../structure/part-types.ts';
import { dictionaryBytesOf } from './constants.ts';

const { part, field, magic } = partDefiners((section) => ({
  title: `The lzip manual, ${section}`,
  url: 'https://www.nongnu.org/lzip/manual/lzip_manual.html#File-format',
}));
const SECTION = 'File format';

export const MEMBER = part(
  'Member',
  SECTION,
  'One run of LZMA packets between a header and a trailer; the contents of several are joined.',
  { isFrame: true },
);
export const HEADER = part('Header', SECTION, 'Marks the data as lzip and gives the size of the dictionary.');
export const MAGIC = magic('ID string', SECTION, 'The letters LZIP, which start every member.', () => 'LZIP');
export const VERSION = field(
  'Version',
  'header',
  SECTION,
  '1, or 0 in the oldest files, whose trailer has no member size.',
);
export const DICTIONARY_SIZE = field(
  'Dictionary size',
  'header',
  SECTION,
  'How far back a match may reach: a power of two, less up to seven sixteenths of it.',
  (code) => `${hex(code, 2)} (${describeBytes(dictionaryBytesOf(code))})`,
);
export const TRAILER = part('Trailer', SECTION, 'Three ways to tell that the member was decoded rightly.');
export const CRC32 = field('CRC32', 'checksum', SECTION, 'The checksum of the content of the member.', hex);
export const DATA_SIZE = field('Data size', 'header', SECTION, 'The bytes that the member decodes to.');
export const MEMBER_SIZE = field(
  'Member size',
  'header',
  SECTION,
  'The bytes of the whole member, so that a reader can find each from the end of the file.',
);
