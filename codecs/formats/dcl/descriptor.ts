import { RECOVER_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';

export const dcl: FormatDescriptor = {
  id: 'dcl',
  name: 'PKWARE DCL',
  summary: 'The "implode" of the PKWARE Data Compression Library, met in old installers and game archives.',
  colour: '#7d8a2e',
  magics: [],
  extensions: { '.pk': '', '.dcl': '' },
  levels: SINGLE_LEVEL,
  options: [
    {
      key: 'mode',
      label: 'Mode',
      help: 'ASCII mode gives short codes to the letters of English text; both modes carry any byte.',
      type: 'choice',
      choices: [
        { value: 'binary', label: 'Binary' },
        { value: 'ascii', label: 'ASCII' },
      ],
      default: 'binary',
      appliesTo: 'encode',
    },
    {
      key: 'windowSize',
      label: 'Window',
      help: 'How far back a match can reach.',
      type: 'choice',
      choices: [1024, 2048, 4096].map((value) => ({ value, label: `${value} bytes` })),
      default: 4096,
      appliesTo: 'encode',
    },
    RECOVER_OPTION,
  ],
  wholeInputLimits: WHOLE_INPUT_LIMITS,
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
