/** What the inspector says about Snappy blocks and chunks. */
import { hex } from '../../core/errors.ts';
import { named, partDefiners, type PartDefiners } from '../../structure/part-types.ts';
import {
  COMPRESSED_CHUNK,
  FIRST_SKIPPABLE_CHUNK,
  IDENTIFIER_CHUNK,
  PADDING_CHUNK,
  UNCOMPRESSED_CHUNK,
} from './constants.ts';

function citeDocument(title: string, file: string): PartDefiners {
  const url = `https://github.com/google/snappy/blob/main/${file}.txt`;
  return partDefiners((section) => ({ title: `Snappy ${title} §${section}`, url }));
}

const block = citeDocument('format description', 'format_description');
const framing = citeDocument('framing format', 'framing_format');

export function chunkName(type: number): string {
  if (type === COMPRESSED_CHUNK) return 'compressed';
  if (type === UNCOMPRESSED_CHUNK) return 'uncompressed';
  if (type === IDENTIFIER_CHUNK) return 'stream identifier';
  if (type === PADDING_CHUNK) return 'padding';
  return type >= FIRST_SKIPPABLE_CHUNK ? 'skippable' : 'reserved';
}

export const STREAM = framing.part('Stream', '1', 'A stream identifier, then any number of chunks.', {
  isFrame: true,
});
export const IDENTIFIER = framing.magic(
  'Stream identifier',
  '4.1',
  'A chunk of type 0xFF that spells sNaPpY, and marks the start of a stream.',
);
export const CHUNK = framing.part(
  'Chunk',
  '1',
  'A type, a length and that many bytes; no chunk refers to another.',
);
export const CHUNK_TYPE = framing.field(
  'Chunk type',
  'header',
  '4',
  'Says what the chunk holds.',
  (type) => `${hex(type, 2)} (${chunkName(type)})`,
);
export const CHUNK_LENGTH = framing.field(
  'Chunk length',
  'header',
  '1',
  'The bytes of the chunk that follow this field.',
);
export const CHECKSUM = framing.field(
  'Checksum',
  'checksum',
  '3',
  "The CRC-32C of the chunk's content, rotated and with a constant added.",
  hex,
);
export const STORED = framing.field(
  'Uncompressed data',
  'literal',
  '4.3',
  'The content as it is, since compressing it would gain nothing.',
);
export const PADDING = framing.field('Padding', 'padding', '4.4', 'Bytes that only take up room.');
export const SKIPPED = framing.field(
  'Skippable data',
  'payload',
  '4.6',
  'Decoders pass over these bytes; their meaning is up to whoever wrote them.',
);

export const RAW_BLOCK = block.part('Block', '2', 'The length of the content, then literals and copies.');
export const PREAMBLE = block.field(
  'Uncompressed length',
  'header',
  '1',
  'The size of the content, seven bits to a byte, lowest first.',
);
export const SEQUENCE = block.part('Sequence', '2', 'Any literal elements, then a copy from earlier output.');
const ELEMENT_NAMES = named(
  'literal',
  'copy with a 1-byte offset',
  'copy with a 2-byte offset',
  'copy with a 4-byte offset',
);
export const LITERAL_TAG = block.field(
  'Element type',
  'literal-length',
  '2',
  'The low two bits of a tag tell a literal from the three sorts of copy.',
  ELEMENT_NAMES,
);
export const COPY_TAG = { ...LITERAL_TAG, bits: 'match-length' } as const;
export const LITERAL_LENGTH = block.field(
  'Literal length',
  'literal-length',
  '2.1',
  'The number of literal bytes, less one.',
  (stored) => `${stored} (length ${stored + 1})`,
);
export const LENGTH_SIZE = block.field(
  'Length size',
  'literal-length',
  '2.1',
  'The values 60 to 63 put the length in the next 1 to 4 bytes.',
  (stored) => `${stored} (in ${stored - 59} more)`,
);
export const LITERALS = block.field(
  'Literals',
  'literal',
  '2.1',
  'These bytes go to the output as they are.',
);
export const SHORT_COPY_LENGTH = block.field(
  'Copy length',
  'match-length',
  '2.2.1',
  'The number of bytes to copy, less four.',
  (stored) => `${stored} (length ${stored + 4})`,
);
export const COPY_LENGTH = block.field(
  'Copy length',
  'match-length',
  '2.2.2',
  'The number of bytes to copy, less one.',
  (stored) => `${stored} (length ${stored + 1})`,
);
export const OFFSET_HIGH = block.field(
  'Offset, high bits',
  'offset',
  '2.2.1',
  'Each unit adds 256 to the offset.',
);
export const OFFSET_LOW = block.field(
  'Offset, low byte',
  'offset',
  '2.2.1',
  'With the high bits, how far back in the output the copy starts.',
);
export const OFFSET = block.field('Offset', 'offset', '2.2', 'How far back in the output the copy starts.');
