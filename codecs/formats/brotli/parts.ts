import { count } from '../../core/errors.ts';
import { describeByte, describeBytes } from '../../core/units.ts';
import { SEQUENCE } from '../../structure/common-parts.ts';
import { citeRfc, named, partDefiners, yesOrNo } from '../../structure/part-types.ts';
import type { FieldType, PartType } from '../../structure/trace.ts';
import { COMMAND_ALPHABET, COUNT_ALPHABET, nameBlockType, type Alphabet } from './decoder/alphabets.ts';
import { CONTEXT_MODES as MODES } from './decoder/contexts.ts';

const { part, field } = partDefiners(citeRfc(7932));
const largeWindow = partDefiners(citeRfc(9841));

const nameSymbol = (symbol: number, { usableSize, name }: Alphabet): string =>
  `${symbol} (${symbol < usableSize ? name(symbol) : 'not in the alphabet'})`;

/** A field whose value is a symbol of this alphabet. */
export function naming(type: FieldType, alphabet: Alphabet): FieldType {
  return { ...type, show: (symbol) => nameSymbol(symbol, alphabet) };
}

const showWindow = (log: number): string => `${log} (${describeBytes(2 ** log)})`;
const showLessOne = (noun: string) => (value: number) => `${value} (${count(value + 1, noun)})`;

export const STREAM = part(
  'Stream',
  '9',
  'A window size and then meta-blocks, with no magic and no checksum.',
  { isFrame: true },
);
export const WBITS = field(
  'WBITS',
  'header',
  '9.1',
  'Copies reach back at most 2 to this power, less 16 bytes.',
  showWindow,
);
export const LARGE_WINDOW_MARK = largeWindow.field(
  'Large window mark',
  'header',
  '6',
  'A value that standard Brotli reserves. Browsers do not read such a stream.',
  describeByte,
);
export const LARGE_WBITS: FieldType = { ...WBITS, spec: LARGE_WINDOW_MARK.spec };

export const META_BLOCK = part(
  'Meta-block',
  '9.2',
  'Up to 16 MiB of the data, either stored as it is or coded with its own prefix codes.',
);
export const LONG_META_BLOCK: PartType = { ...META_BLOCK, label: 'Long meta-block' };
export const DAMAGED_META_BLOCK: PartType = { ...META_BLOCK, label: 'Damaged meta-block' };
export const FLUSH = part('Empty metadata block', '9.2', 'It only reaches a byte boundary, as a flush must.');
export const META_BLOCK_HEADER = part('Header', '9.2', 'What sort of meta-block this is, and how long.');
export const ISLAST = field('ISLAST', 'header', '9.2', 'Set in the last meta-block of the stream.', yesOrNo);
export const ISLASTEMPTY = field(
  'ISLASTEMPTY',
  'header',
  '9.2',
  'Set if the stream ends right here.',
  yesOrNo,
);
export const MNIBBLES = field(
  'MNIBBLES',
  'header',
  '9.2',
  'The size of the length field, or the mark of a metadata block.',
  named('4 nibbles', '5 nibbles', '6 nibbles', 'metadata'),
);
export const MLEN = field(
  'MLEN',
  'header',
  '9.2',
  'How many bytes the meta-block makes, less 1.',
  showLessOne('byte'),
);
export const ISUNCOMPRESSED = field(
  'ISUNCOMPRESSED',
  'header',
  '9.2',
  'Set if the bytes are stored as they are.',
  yesOrNo,
);
export const RESERVED = field('Reserved', 'header', '9.2', 'This bit must be 0.');
export const MSKIPBYTES = field(
  'MSKIPBYTES',
  'header',
  '9.2',
  'The size of the metadata’s length field. With 0 the block is empty, which is how a flush reaches a byte boundary.',
);
export const MSKIPLEN = field(
  'MSKIPLEN',
  'header',
  '9.2',
  'The length of the metadata, less 1.',
  showLessOne('byte'),
);
export const ALIGNMENT = field('Alignment', 'padding', '9.2', 'Zeros up to the next byte boundary.');
export const METADATA = field('Metadata', 'payload', '9.2', 'Decoders pass over these bytes.');
export const UNCOMPRESSED_BYTES = field(
  'Uncompressed bytes',
  'literal',
  '9.2',
  'These bytes go to the output unchanged.',
);

export const BLOCK_TYPES = part(
  'Block types',
  '6',
  'Literals, commands and distances are each cut into blocks of their own, and a block’s type chooses its prefix codes.',
);
export const NBLTYPES = [
  ['L', 'literals'],
  ['I', 'commands'],
  ['D', 'distances'],
].map(([letter, nouns]) =>
  field(`NBLTYPES${letter}`, 'header', '9.2', `How many block types the ${nouns} have.`),
);
export const BLOCK_COUNT = naming(
  field('Block count', 'header', '6', 'Roughly how many symbols come before the next switch.'),
  COUNT_ALPHABET,
);
export const FIRST_BLOCK_COUNT: FieldType = { ...BLOCK_COUNT, label: 'First block count' };
export const BLOCK_COUNT_EXTRA_BITS = field(
  'Block count extra bits',
  'header',
  '6',
  'Added to the least count of its symbol.',
);
const BLOCK_SWITCH = field(
  'Block switch',
  'header',
  '6',
  'The block of this category is used up, and this symbol names the type of the next.',
);

export function blockSwitchTo(category: string, blockType: number, blockCount: number): FieldType {
  return {
    ...BLOCK_SWITCH,
    label: `${category} block switch`,
    show: (symbol) => `${symbol} (${nameBlockType(symbol)})`,
    facts: [
      { label: 'New block type', value: `${blockType}` },
      { label: 'Lasts for', value: count(blockCount, category.toLowerCase()) },
    ],
  };
}

export const NPOSTFIX = field(
  'NPOSTFIX',
  'header',
  '4',
  'How many of a distance’s lowest bits its symbol holds, which suits data in records of 2, 4 or 8 bytes.',
);
export const NDIRECT = field(
  'NDIRECT',
  'header',
  '4',
  'How many of the shortest distances have a symbol each. The field holds this number shifted right by NPOSTFIX.',
);
export const CONTEXT_MODES = part('Context modes', '7.1', 'One for each literal block type, in order.');
export const CONTEXT_MODE = field(
  'Context mode',
  'header',
  '7.1',
  'How the two bytes before a literal choose one of 64 contexts.',
  named(...MODES.map(({ name }) => name)),
);
export const NTREESL = field(
  'NTREESL',
  'table',
  '9.2',
  'How many prefix codes the literals have. With more than one, a context map follows.',
);
export const NTREESD = field(
  'NTREESD',
  'table',
  '9.2',
  'How many prefix codes the distances have. With more than one, a context map follows.',
);

export const CONTEXT_MAP = part(
  'Context map',
  '7.3',
  'Which prefix code serves each context of each block type.',
);
export const RLEMAX = field(
  'RLEMAX',
  'table',
  '7.3',
  'How many symbols of the map’s code stand for runs of zeros.',
);
export const MAP_VALUES = part('Values', '7.3', 'The map, a block type after another.');
export const MAP_SYMBOL = field('Map symbol', 'table', '7.3', 'One value of the map, or a run of zeros.');
export const ZERO_RUN = field('Run extra bits', 'table', '7.3', 'Added to the shortest run of its symbol.');
export const IMTF = field(
  'IMTF',
  'table',
  '7.3',
  'Set if the values are places in a move-to-front list, so that 0 repeats the code before.',
  yesOrNo,
);

export const PREFIX_CODES = part('Prefix codes', '9.2', 'All the codes of one category.');
export const PREFIX_CODE = part(
  'Prefix code',
  '3.2',
  'A Huffman code, given as a list of up to four symbols or as a length for each symbol.',
);
export const HSKIP = field(
  'HSKIP',
  'table',
  '3.5',
  'Marks a simple code, or says how many lengths of the code length code are left out.',
  named('complex', 'simple', 'complex, skips 2', 'complex, skips 3'),
);
export const NSYM = field(
  'NSYM',
  'table',
  '3.4',
  'How many symbols the simple code has, less 1.',
  showLessOne('symbol'),
);
export const SIMPLE_SYMBOL = field(
  'Symbol',
  'table',
  '3.4',
  'A symbol of the simple code. Its place in the list gives its length.',
);
export const TREE_SELECT = field(
  'Tree select',
  'table',
  '3.4',
  'The lengths of four symbols.',
  named('2, 2, 2, 2', '1, 2, 3, 3'),
);

export function nameCodeLength(symbol: number): string {
  if (symbol >= 16) return symbol === 16 ? 'repeat the last length' : 'a run of unused symbols';
  return symbol === 0 ? 'unused' : `${symbol}-bit code`;
}

export const CODE_LENGTH_CODE = part(
  'Code length code',
  '3.5',
  'A small code in which the real lengths are written. Its own lengths stop once it is complete.',
);
const CODE_LENGTH_CODE_LENGTH = field(
  'Code length code length',
  'table',
  '3.5',
  'The length of one symbol of the code length code, in a fixed code of 2 to 4 bits.',
);
export const CODE_LENGTH_CODE_LENGTHS: FieldType[] = Array.from({ length: 18 }, (_, symbol) => ({
  ...CODE_LENGTH_CODE_LENGTH,
  label: `Length for ${symbol} (${nameCodeLength(symbol)})`,
}));
export const CODE_LENGTHS = part(
  'Code lengths',
  '3.5',
  'A length for each symbol in turn, until the code is complete.',
);
const CODE_LENGTH = field(
  'Code length',
  'table',
  '3.5',
  'The length of this symbol’s code, or the start of a run from this symbol on.',
  (code) => `${code} (${nameCodeLength(code)})`,
);

export function codeLengthOf(symbol: number, alphabet: Alphabet): FieldType {
  return { ...CODE_LENGTH, label: `Symbol ${nameSymbol(symbol, alphabet)}` };
}

export const REPEAT_COUNT = field(
  'Repeat count',
  'table',
  '3.5',
  'The length of the run. Repeats of one kind in a row multiply.',
);

export const COMMAND: PartType = {
  ...part(
    'Command',
    '5',
    'Inserts some literals, and then copies earlier output or takes a word from the static dictionary.',
  ),
  kind: SEQUENCE.kind,
};
export const COMMAND_SYMBOL = naming(
  field(
    'Insert-and-copy symbol',
    'match-length',
    '5',
    'One symbol for both lengths, which the budget counts under match lengths. Some symbols also imply the last distance.',
  ),
  COMMAND_ALPHABET,
);
export const INSERT_EXTRA_BITS = field(
  'Insert extra bits',
  'literal-length',
  '5',
  'Added to the symbol’s least insert length.',
);
export const COPY_EXTRA_BITS = field(
  'Copy extra bits',
  'match-length',
  '5',
  'Added to the symbol’s least copy length.',
);
export const RING_STATE = field(
  'Distance ring',
  'offset',
  '4',
  'The last four distances, which take no bits.',
);
export const LITERAL = field(
  'Literal',
  'literal',
  '7.1',
  'One byte, in the prefix code that its block type and the two bytes before it choose.',
  describeByte,
);
export const DISTANCE_SYMBOL = field(
  'Distance symbol',
  'offset',
  '4',
  'One of the last four distances, one near the last two, or a range that extra bits choose from.',
);
export const DISTANCE_EXTRA_BITS = field(
  'Distance extra bits',
  'offset',
  '4',
  'The place of the distance in its symbol’s range.',
);
export const WORD_SYMBOL = field(
  'Word distance symbol',
  'dictionary',
  '8',
  'A distance beyond the output in reach. The excess picks a transform and a dictionary word of the copy length.',
);
export const WORD_EXTRA_BITS = field(
  'Word distance extra bits',
  'dictionary',
  '8',
  'The place of the word’s distance in its symbol’s range.',
);
