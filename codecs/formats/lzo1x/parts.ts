/** What the inspector says about LZO1X instructions. */
import { partDefiners } from '../../structure/part-types.ts';

const { part, field } = partDefiners((section) => ({ title: `LZO1X stream: ${section}` }));
const INSTRUCTIONS = 'instructions';
const EXTENSION_NOTE =
  "Adds to the length field's largest value: 255 for each zero byte, and then the last byte.";

function showLength(base: number): (stored: number) => string {
  return (stored) => (stored === 0 ? '0 (continued)' : `${stored} (length ${stored + base})`);
}

export const STREAM = part(
  'Stream',
  INSTRUCTIONS,
  'Instructions that copy literals or earlier output, up to an end marker.',
);
export const SEQUENCE = part(
  'Sequence',
  INSTRUCTIONS,
  'Any literals, then a match that also counts the literals after it, if there are under four.',
);
export const END = part('End', 'end marker', 'Closes the stream.');
export const END_MARKER = field(
  'End marker',
  'header',
  'end marker',
  'A match beyond 16 KiB whose distance bits are all 0 ends the stream.',
);
export const FIRST_RUN = field(
  'First literal count',
  'literal-length',
  'first byte',
  'A first byte above 17 counts the literals that open the stream.',
  (stored) => `${stored} (length ${stored - 17})`,
);
export const RUN_FORM = field(
  'Instruction',
  'literal-length',
  INSTRUCTIONS,
  'Where no literals came just before, four zero bits start a run of them.',
);
export const RUN_LENGTH = field(
  'Literal length',
  'literal-length',
  INSTRUCTIONS,
  'The number of literals, less three.',
  showLength(3),
);
export const RUN_EXTENSION = field(
  'Literal length extension',
  'literal-length',
  INSTRUCTIONS,
  EXTENSION_NOTE,
);
export const LITERALS = field(
  'Literals',
  'literal',
  INSTRUCTIONS,
  'These bytes go to the output as they are.',
);
export const NEXT_LITERALS = field(
  'Next literals',
  'literal-length',
  INSTRUCTIONS,
  'This many literals follow the match with no instruction of their own.',
);
export const SHORT_FORM = field(
  'Instruction',
  'match-length',
  INSTRUCTIONS,
  'Four zero bits copy 2 bytes after one to three literals, or 3 bytes from 2048 further back after more.',
);
export const MATCH_FORM = field(
  'Instruction',
  'match-length',
  INSTRUCTIONS,
  'The high bits tell the form of the match.',
);
export const NEAR_LENGTH = field(
  'Near match length',
  'match-length',
  INSTRUCTIONS,
  'A value of 2 or more here marks a match within 2 KiB, and is its length less one.',
  showLength(1),
);
export const MATCH_LENGTH = field(
  'Match length',
  'match-length',
  INSTRUCTIONS,
  'The number of bytes to copy, less two.',
  showLength(2),
);
export const MATCH_EXTENSION = field('Match length extension', 'match-length', INSTRUCTIONS, EXTENSION_NOTE);
export const DISTANCE_LOW = field(
  'Distance, low bits',
  'offset',
  INSTRUCTIONS,
  'The low bits of the distance less one.',
);
export const DISTANCE_HIGH = field(
  'Distance, high byte',
  'offset',
  INSTRUCTIONS,
  'The rest of the distance less one.',
);
export const MIDDLE_DISTANCE = field(
  'Distance',
  'offset',
  INSTRUCTIONS,
  'How far back the match starts, less one.',
  (stored) => `${stored} (distance ${stored + 1})`,
);
export const FAR_HALF = field(
  'Distance, high bit',
  'offset',
  INSTRUCTIONS,
  'If set, it adds 16384 to the distance.',
);
export const FAR_DISTANCE = field(
  'Distance',
  'offset',
  INSTRUCTIONS,
  'With the high bit, how far beyond 16384 bytes back the match starts.',
);
