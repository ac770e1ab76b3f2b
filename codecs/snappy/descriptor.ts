import { VERIFY_CHECKSUM_OPTION } from '../core/common-options.ts';
import { SINGLE_LEVEL, type Conversion, type FormatDescriptor } from '../core/format.ts';
import { MAX_BLOCK_BYTES, MAX_BLOCK_CONTENT_BYTES, STREAM_IDENTIFIER } from './constants.ts';

function toZstd(coder: 'convertStream' | 'convertBlock'): Conversion {
  return {
    to: 'zstd',
    summary: "Keeps the file's own matches, with no new search, and adds zstd's entropy coding.",
    load: async () => (await import('./to-zstd.ts'))[coder],
  };
}

export const snappy: FormatDescriptor = {
  id: 'snappy',
  name: 'Snappy',
  summary: 'Quick in both directions, in chunks of 64 KiB that each have a checksum.',
  colour: '#b8930b',
  magics: [STREAM_IDENTIFIER],
  extensions: { '.sz': '' },
  levels: SINGLE_LEVEL,
  options: [VERIFY_CHECKSUM_OPTION],
  conversions: [toZstd('convertStream')],
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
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
  conversions: [toZstd('convertBlock')],
  loadEncoder: async () => (await import('./encode.ts')).encodeRaw,
  loadDecoder: async () => (await import('./decode-raw.ts')).decodeRaw,
};
