import { VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { MAX_BLOCK_BYTES, MAX_BLOCK_CONTENT_BYTES, STREAM_IDENTIFIER } from './constants.ts';

export const snappy: FormatDescriptor = {
  id: 'snappy',
  name: 'Snappy',
  summary: 'Quick in both directions, in chunks of 64 KiB that each have a checksum.',
  colour: '#b8930b',
  isFamiliar: true,
  magics: [STREAM_IDENTIFIER],
  checksum: 'always',
  hidesCuts: 'between-blocks',
  extensions: { '.sz': '' },
  levels: SINGLE_LEVEL,
  options: [VERIFY_CHECKSUM_OPTION],
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
  loadParallel: { encode: async () => (await import('./parallel.ts')).parallelEncoder },
};

export const snappyBlock: FormatDescriptor = {
  id: 'snappy-block',
  name: 'Snappy block',
  summary: 'Raw Snappy with no header or checksum, as Parquet, LevelDB and Prometheus embed it.',
  colour: '#9c8a2e',
  magics: [],
  extensions: { '.snappy': '' },
  levels: SINGLE_LEVEL,
  options: [],
  wholeInputLimits: { encode: MAX_BLOCK_CONTENT_BYTES, decode: MAX_BLOCK_BYTES },
  loadEncoder: async () => (await import('./encode-raw.ts')).encodeRaw,
  loadDecoder: async () => (await import('./decode-raw.ts')).decodeRaw,
};
