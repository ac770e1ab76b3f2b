import { RECOVER_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';

export const lzf: FormatDescriptor = {
  id: 'lzf',
  name: 'LZF',
  summary: 'Small, quick LibLZF blocks in the "ZV" container of the lzf tool.',
  colour: '#5f7f99',
  magics: [
    [0x5a, 0x56, 0x00],
    [0x5a, 0x56, 0x01],
  ],
  hidesCuts: 'between-blocks',
  extensions: { '.lzf': '' },
  levels: SINGLE_LEVEL,
  options: [
    {
      key: 'blockSize',
      label: 'Block size',
      help: 'The input is cut into independent blocks of this many bytes.',
      type: 'integer',
      min: 64,
      max: 65_535,
      default: 65_535,
      appliesTo: 'encode',
      advanced: true,
    },
    RECOVER_OPTION,
  ],
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};

export const lzfBlock: FormatDescriptor = {
  id: 'lzf-block',
  name: 'LZF block',
  summary: 'Raw LibLZF with no header or checksum, as Redis and HDF5 embed it.',
  colour: '#7792a8',
  magics: [],
  hidesCuts: 'anywhere',
  extensions: { '.lzfblock': '' },
  levels: SINGLE_LEVEL,
  options: [
    {
      key: 'size',
      label: 'Decoded size',
      help: 'A raw LZF block has no size or end marker, so a cut is noticed only if you give the size in bytes.',
      type: 'integer',
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
      appliesTo: 'decode',
    },
  ],
  wholeInputLimits: WHOLE_INPUT_LIMITS,
  loadEncoder: async () => (await import('./encode.ts')).encodeRaw,
  loadDecoder: async () => (await import('./decode.ts')).decodeRaw,
};
