import { describeByte } from '../../core/units.ts';
import { named, partDefiners, yesOrNo } from '../../structure/part-types.ts';

const { part, field } = partDefiners((section) => ({ title: `QuickLZ 1.5.0 packet: ${section}` }));

export const HEADER = part('Header', 'header', 'A byte of flags and two sizes.');
export const IS_COMPRESSED = field(
  'Compressed',
  'header',
  'header',
  'If not set, the body is the data itself.',
  yesOrNo,
);
export const SIZE_WIDTH = field(
  'Size width',
  'header',
  'header',
  'How long each of the two sizes is.',
  named('1 byte', '4 bytes'),
);
export const LEVEL = field('Level', 'header', 'header', 'The level decides how matches are written.');
export const STREAMING = field(
  'Streaming buffer',
  'header',
  'header',
  'Anything but 0 means that matches reach into earlier packets.',
);
export const FIXED_BITS = field('Fixed bits', 'header', 'header', 'Always 1.');
export const PACKET_SIZE = field(
  'Packet size',
  'header',
  'header',
  'The bytes of the packet, this header included.',
);
export const DECODED_SIZE = field(
  'Decoded size',
  'header',
  'header',
  'Decoding stops when this many bytes are out.',
);

export const BODY = part('Body', 'body', 'The content of the packet.');
export const STORED_BYTES = field('Stored bytes', 'literal', 'body', 'The content as it is.');
export const CONTROL_WORD = field(
  'Control word',
  'literal-length',
  'body',
  'One bit for each of the next 31 tokens, lowest first: 0 for a literal and 1 for a match.',
  (word) => word.toString(2).padStart(32, '0'),
);
export const LITERAL = field('Literal', 'literal', 'body', 'One byte of output.', describeByte);
export const PADDING = field(
  'Padding',
  'padding',
  'body',
  'Unused bytes, which bring a short body to 9 bytes.',
);

export const LENGTH_CODE = field(
  'Length code',
  'match-length',
  'level 1 matches',
  'The match length minus 2, or 0 if a third byte holds the length.',
);
export const SLOT = field(
  'Hash slot',
  'offset',
  'level 1 matches',
  'In place of a distance: the slot of the hash table, which the decoder rebuilds, that holds the source.',
);
export const LONG_LENGTH = field(
  'Long length',
  'match-length',
  'level 1 matches',
  'The match length itself.',
);

export const FORM = field(
  'Match form',
  'match-length',
  'level 3 matches',
  'Picks the widths of the length and the distance; forms 0 and 1 mean a length of 3.',
);
export const LENGTH = field(
  'Match length',
  'match-length',
  'level 3 matches',
  'The bytes to copy, stored less 2 in a three-byte match and less 3 in the others.',
);
export const DISTANCE = field('Distance', 'offset', 'level 3 matches', 'How far back the copy starts.');
