import { describeByte } from '../../core/units.ts';
import { named, partDefiners } from '../../structure/part-types.ts';
import { SHORT } from './constants.ts';

const { part, field } = partDefiners((section) => ({ title: `Consensys LZSS stream: ${section}` }));

export const HEADER = part('Header', 'header', 'The version, and whether the content is compressed.');
export const VERSION = field('Version', 'header', 'header', 'Always 1, big-endian.');
export const MODE = field(
  'Mode',
  'header',
  'header',
  'In bypass mode the rest of the file is the content itself.',
  named('phrases', 'bypass'),
);
export const BODY = part('Body', 'phrases', 'The content, which runs to the end of the file.');
export const STORED_BYTES = field('Stored bytes', 'literal', 'header', 'The content as it is.');
export const LITERAL = field(
  'Literal',
  'literal',
  'phrases',
  'One byte of output, which cannot be 0xFE or 0xFF.',
  describeByte,
);
export const SYMBOL = field(
  'Reference symbol',
  'match-length',
  'phrases',
  'A short reference reaches 16 KiB of output; a long (dynamic) one reaches 2 MiB, and into the dictionary.',
  (symbol) => `${describeByte(symbol)} (${symbol === SHORT.symbol ? 'short' : 'long'})`,
);
export const LENGTH = field('Length', 'match-length', 'phrases', 'The bytes to copy, stored less 1.');
export const DISTANCE = field(
  'Distance',
  'offset',
  'phrases',
  'How far back the copy starts, stored less 1; the dictionary lies just before the output.',
);
