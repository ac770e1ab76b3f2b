import { named, partDefiners } from '../../structure/part-types.ts';

const { part, field, magic } = partDefiners((section) => ({ title: `LibLZF 3.6: ${section}` }));

export const BLOCK_HEADER = part(
  'Block header',
  'container',
  'Says how the next block is stored, and how long it is.',
);
export const SIGNATURE = magic('Signature', 'container', 'The letters "ZV" start every block.');
export const BLOCK_TYPE = field(
  'Block type',
  'header',
  'container',
  'Whether the block is compressed.',
  named('stored', 'compressed'),
);
export const STORED_SIZE = field(
  'Block size',
  'header',
  'container',
  'The bytes that follow this header, big-endian.',
);
export const DECODED_SIZE = field(
  'Decoded size',
  'header',
  'container',
  'The bytes that the block decodes to, big-endian.',
);
export const END_MARKER = field(
  'End marker',
  'header',
  'container',
  'A zero byte in place of a block ends the file.',
);
export const BLOCK = part(
  'Block',
  'container',
  'Up to 65,535 bytes of content, independent of the other blocks.',
);
export const STORED_BYTES = field('Stored bytes', 'literal', 'container', 'The content as it is.');

export const RAW_BLOCK = part(
  'Raw block',
  'raw block',
  'Runs of literals and matches, to the end of the input.',
);
export const RUN_LENGTH = field(
  'Literal count',
  'literal-length',
  'raw block',
  'A control byte below 32 is the number of literals minus 1.',
  (code) => `${code} (${code + 1} to follow)`,
);
export const LITERALS = field('Literals', 'literal', 'raw block', 'Bytes that go to the output as they are.');
export const LENGTH_CODE = field(
  'Length code',
  'match-length',
  'raw block',
  'The top three bits of the control byte: the match length minus 2, where 7 says that a byte adds to it.',
);
export const LENGTH_EXTRA = field(
  'Extra length',
  'match-length',
  'raw block',
  'Added to a match length of 9.',
);
export const DISTANCE_HIGH = field(
  'Distance high bits',
  'offset',
  'raw block',
  'The low five bits of the control byte are the upper bits of the distance minus 1.',
);
export const DISTANCE_LOW = field(
  'Distance low byte',
  'offset',
  'raw block',
  'The lower eight bits of the distance minus 1.',
);
