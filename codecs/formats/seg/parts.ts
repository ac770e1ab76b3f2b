import { partDefiners } from '../../structure/part-types.ts';

const { part, field } = partDefiners((section) => ({ title: `Erigon segment file: ${section}` }));

export const HEADER = part('Header', 'layout', 'Two big-endian counts.');
export const WORD_COUNT = field(
  'Word count',
  'header',
  'layout',
  'The number of records, empty ones included.',
);
export const EMPTY_COUNT = field(
  'Empty word count',
  'header',
  'layout',
  'The number of records with no bytes.',
);
export const TABLE_SIZE = field('Table size', 'header', 'layout', 'The bytes of the table that follows.');
export const PATTERN_TABLE = part(
  'Pattern table',
  'codes',
  'The patterns, as the leaves of their code tree from left to right.',
);
export const POSITION_TABLE = part(
  'Position table',
  'codes',
  'The lengths and steps, as the leaves of their code tree from left to right.',
);
export const ENTRY = part('Entry', 'codes', 'One leaf of the code tree.');
export const DEPTH = field('Depth', 'table', 'codes', "The length of this entry's code, in bits.");
export const PATTERN_LENGTH = field(
  'Pattern length',
  'table',
  'codes',
  'The bytes of the pattern that follows.',
);
export const PATTERN_BYTES = field(
  'Pattern bytes',
  'table',
  'codes',
  'What a record gets where it uses this pattern.',
);
export const POSITION_VALUE = field(
  'Position value',
  'table',
  'codes',
  "A length or a step plus 1, or 0 for the end of a record's patterns.",
);

export const RECORDS = part('Records', 'words', 'The words, each of which can be decoded alone.');
export const RECORD = part(
  'Record',
  'words',
  'One word: its length, the patterns that cover it, and the bytes that they leave out.',
);
export const WORD_LENGTH = field(
  'Word length',
  'literal-length',
  'words',
  'The bytes of the word, as a code of the position table.',
);
export const PATTERN_USE = part(
  'Cover',
  'words',
  'One pattern placed in the word; what it adds is a match into the dictionary of all patterns.',
);
export const STEP = field(
  'Step',
  'literal-length',
  'words',
  'How far this pattern starts after the start of the one before, or of the word.',
);
export const PATTERN_CODE = field('Pattern code', 'offset', 'words', 'Picks a pattern of the dictionary.');
export const TERMINATOR = field(
  'Terminator',
  'literal-length',
  'words',
  'The position value 0: no more patterns follow.',
);
export const RAW_BYTES = field('Raw bytes', 'literal', 'words', 'Bytes of the word that no pattern covers.');
export const TAIL = part(
  'Tail',
  'words',
  'The bytes after the last pattern, and the newline that decoding adds, which takes no bits.',
);
