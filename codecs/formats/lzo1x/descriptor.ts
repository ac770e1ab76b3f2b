import type { FormatDescriptor } from '../../core/format.ts';
import { levelRange } from '../../core/levels.ts';
import { MAX_RAW_CONTENT_BYTES, MAX_RAW_STREAM_BYTES } from './constants.ts';

export const lzo1x: FormatDescriptor = {
  id: 'lzo1x',
  name: 'LZO1X',
  summary: 'Raw LZO with no header or checksum, as file systems and games embed it.',
  colour: '#bb6a9e',
  magics: [],
  extensions: { '.lzo1x': '' },
  levels: { values: levelRange(1, 9), named: { fastest: 1, fast: 3, default: 3, small: 7, smallest: 9 } },
  options: [
    {
      key: 'size',
      label: 'Decoded size',
      help: 'The stream marks its own end; give the size in bytes to have it checked too.',
      type: 'integer',
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
      appliesTo: 'decode',
    },
  ],
  wholeInputLimits: { encode: MAX_RAW_CONTENT_BYTES, decode: MAX_RAW_STREAM_BYTES },
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
