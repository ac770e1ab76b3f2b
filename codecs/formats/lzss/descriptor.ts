import { DICTIONARY_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import { MAX_INPUT_BYTES } from './constants.ts';

export const lzss: FormatDescriptor = {
  id: 'lzss',
  name: 'Consensys LZSS',
  summary: 'A format simple enough to decode inside a zero-knowledge proof, made for rollup data.',
  colour: '#6468c9',
  magics: [],
  hidesCuts: 'anywhere',
  extensions: { '.lzss': '' },
  levels: SINGLE_LEVEL,
  options: [
    DICTIONARY_OPTION,
    {
      key: 'bypass',
      label: 'Allow bypass',
      help: 'Stores the input as it is when compressing would make it larger.',
      type: 'boolean',
      default: false,
      appliesTo: 'encode',
    },
  ],
  wholeInputLimits: { encode: MAX_INPUT_BYTES, decode: WHOLE_INPUT_LIMITS.decode },
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
