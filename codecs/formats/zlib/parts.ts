import { hex } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { citeRfc, named, partDefiners, yesOrNo } from '../../structure/part-types.ts';

const { part, field } = partDefiners(citeRfc(1950));

export const STREAM = part('Stream', '2.2', 'Deflate data between a short header and a checksum.', {
  isFrame: true,
});
export const HEADER = part(
  'Header',
  '2.2',
  'Gives the method and the window size, and says whether a dictionary is needed.',
);
export const CM = field(
  'CM',
  'header',
  '2.2',
  'The compression method, which is always deflate.',
  (method) => `${method} (${method === 8 ? 'deflate' : 'reserved'})`,
);
export const CINFO = field(
  'CINFO',
  'header',
  '2.2',
  'The size of the window that matches reach into, as its base-2 logarithm less 8.',
  (value) => `${value} (${describeBytes(2 ** (value + 8))})`,
);
export const FCHECK = field(
  'FCHECK',
  'checksum',
  '2.2',
  'Chosen so that the first two bytes, read as one number, are a multiple of 31.',
);
export const FDICT = field('FDICT', 'header', '2.2', 'Whether a preset dictionary is needed.', yesOrNo);
export const FLEVEL = field(
  'FLEVEL',
  'header',
  '2.2',
  'How hard the compressor tried.',
  named('fastest', 'fast', 'default', 'smallest'),
);
export const DICTID = field('DICTID', 'header', '2.2', 'The Adler-32 of the whole preset dictionary.', hex);
export const ADLER32 = field(
  'ADLER32',
  'checksum',
  '2.2',
  'The Adler-32 of the content, highest byte first.',
  hex,
);
