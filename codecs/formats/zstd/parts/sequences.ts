/** What the inspector says about the sequences section, FSE tables and backward bitstreams. */
import { named } from '../../../structure/part-types.ts';
import type { BitKind, FieldType, PartType } from '../../../structure/trace.ts';
import { field, part } from './define.ts';

export const SECTION = part(
  'Sequences section',
  '3.1.1.3.2',
  'The instructions that weave literals and matches into the output.',
);
export const HEADER = part(
  'Sequences section header',
  '3.1.1.3.2.1',
  'How many sequences there are, and where their three FSE tables come from.',
);
export const COUNT = field(
  'Number of sequences',
  'header',
  '3.1.1.3.2.1',
  'Stored in one to three bytes; with none, the block is just its literals.',
);
export const RESERVED = field(
  'Reserved bits',
  'header',
  '3.1.1.3.2.1',
  'Kept for a future feature, so they must be 0.',
);
export const STREAM = part(
  'Sequence bitstream',
  '3.1.1.3.2.1.2',
  'Three FSE states and their extra bits, read from the last byte towards the first.',
  { isBackward: true },
);
export const SEQUENCE = part(
  'Sequence',
  '3.1.1.4',
  'Copy some literals, then copy a match from earlier output; the three states say how many and from where.',
);

export const MODE_NAMES = ['predefined', 'RLE', 'compressed', 'repeat'];
export const RLE_CODE = field(
  'RLE code',
  'table',
  '3.1.1.3.2.1',
  'Every sequence of the block uses this code, so it costs no state bits.',
);
export const ACCURACY_LOG = field(
  'Accuracy log',
  'table',
  '4.1.1',
  'The table has 2 to this power states; it is stored less 5.',
);
export const PROBABILITY = field(
  'Probability',
  'table',
  '4.1.1',
  'How many states one symbol gets, stored plus 1; -1 is a symbol rarer than one state.',
);
export const ZERO_RUN = field(
  'Repeat flag',
  'table',
  '4.1.1',
  'This many more symbols have no states; after a 3 comes another flag.',
);
export const TABLE_PADDING = field(
  'Padding',
  'padding',
  '4.1.1',
  'Unused bits that fill the last byte of the description.',
);
export const WEIGHT_TABLE = part(
  'Weight FSE table',
  '4.2.1.2',
  'The distribution that the Huffman weights are coded with.',
);
export const STREAM_MARKER = field(
  'Start marker',
  'padding',
  '4.1',
  'Zeros and a single 1, which show where the backward stream begins.',
);

export interface AlphabetParts {
  title: string;
  mode: FieldType;
  table: PartType;
  firstState: FieldType;
  extraBits: FieldType;
  nextState: FieldType;
}

function alphabetParts(title: string, bits: BitKind): AlphabetParts {
  const name = title.toLowerCase();
  return {
    title,
    mode: field(
      `${title} mode`,
      'header',
      '3.1.1.3.2.1',
      `Where the FSE table of ${name} codes comes from.`,
      named(...MODE_NAMES),
    ),
    table: part(`${title} table`, '4.1.1', `The distribution of ${name} codes in this block.`),
    firstState: field(
      `Initial ${name} state`,
      bits,
      '3.1.1.3.2.1.2',
      `The state that gives the ${name} code of the first sequence.`,
    ),
    extraBits: field(
      `${title} extra bits`,
      bits,
      '3.1.1.3.2.1.1',
      `Added to the baseline of the ${name} code that the state gave.`,
    ),
    nextState: field(
      `Next ${name} state`,
      bits,
      '3.1.1.3.2.1.2',
      `These bits, added to the baseline of the current state, choose the ${name} state of the next sequence.`,
    ),
  };
}

/** In the order of SEQUENCE_ALPHABETS. */
export const ALPHABETS = [
  alphabetParts('Literal length', 'literal-length'),
  alphabetParts('Offset', 'offset'),
  alphabetParts('Match length', 'match-length'),
];
