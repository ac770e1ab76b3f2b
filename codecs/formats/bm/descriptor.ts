import { DICTIONARY_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';

export const bm: FormatDescriptor = {
  id: 'bm',
  name: 'Bentley-McIlroy',
  summary:
    "Cloudflare's delta coder, which copies long matches from a dictionary and shrinks nothing without one.",
  colour: '#a8577e',
  magics: [],
  hidesCuts: 'between-blocks',
  extensions: { '.bm': '' },
  levels: SINGLE_LEVEL,
  options: [
    {
      ...DICTIONARY_OPTION,
      help: 'The only source of copies, such as an earlier version of the file; the same one is needed to decompress.',
    },
  ],
  wholeInputLimits: WHOLE_INPUT_LIMITS,
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
