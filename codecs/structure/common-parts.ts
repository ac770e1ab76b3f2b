/** Parts that any format may have. */
import type { FieldType, PartType } from './trace.ts';

export const SEQUENCE: PartType = {
  kind: 'sequence',
  label: 'Sequence',
  note: 'Some literal bytes, then a match that copies from earlier output.',
};

export const BYTE_PADDING: FieldType = {
  kind: 'padding',
  label: 'Padding',
  bits: 'padding',
  note: 'Unused bits that fill the last byte.',
};

export const TRAILING_BYTES: FieldType = {
  kind: 'trailing-bytes',
  label: 'Trailing bytes',
  bits: 'unread',
  note: 'These bytes come after the end of the compressed data, and are ignored.',
};

export const SKIPPED_BYTES: FieldType = {
  kind: 'skipped-bytes',
  label: 'Skipped bytes',
  bits: 'unread',
  note: 'These bytes lie between two streams and belong to neither.',
};
