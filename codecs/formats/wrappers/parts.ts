import type { FieldType, PartType } from '../../structure/trace.ts';

const spec = { title: 'Wrappers of raw LZ4 and Snappy blocks: framing' };

function header(kind: string, label: string, note: string): FieldType {
  return { kind, label, note, bits: 'header', spec };
}

export const STREAM: PartType = {
  kind: 'frame',
  label: 'Stream',
  note: 'Raw blocks with their sizes, and no checksum.',
  isFrame: true,
  spec,
};
export const MAGIC = { ...header('magic', 'Magic', 'These eight bytes identify the format.'), isMagic: true };
export const CONTENT_SIZE = header('content-size', 'Decoded size', 'How many bytes the data after it makes.');
export const BLOCK_SIZE = header('block-size', 'Block size', 'The length of the next compressed block.');
export const VERSION = header('version', 'Version', 'The version of the format that the writer used.');
export const READER_VERSION = header(
  'reader-version',
  'Compatible version',
  'The oldest version of the format that can read this stream.',
);

export const CHECKED_STREAM: PartType = {
  ...STREAM,
  note: 'Blocks with their sizes and checksums, up to an empty one.',
};
export const TOKEN = header(
  'token',
  'Token',
  'The high four bits are 1 for a stored block and 2 for LZ4. The low four, plus 10, are the log of the largest block.',
);
export const CHECKSUM: FieldType = {
  ...header('checksum', 'Checksum', "The low 28 bits of the XXH32 of the block's content."),
  bits: 'checksum',
};
