import { DICTIONARY_OPTION, VERIFY_CHECKSUM_OPTION, WRITE_CHECKSUM_OPTION } from '../core/common-options.ts';
import { levelRange, type FormatDescriptor } from '../core/format.ts';
import { zstdCommand } from './command.ts';

export const zstd: FormatDescriptor = {
  id: 'zstd',
  name: 'zstd',
  summary: 'Zstandard: a wide range of speeds and ratios, and always quick to decode.',
  colour: '#2b7fd4',
  magics: [[0x28, 0xb5, 0x2f, 0xfd]],
  hasSkippableFrames: true,
  picksDictionaryById: true,
  extensions: { '.zst': '', '.zstd': '', '.tzst': '.tar' },
  levels: {
    values: [...levelRange(-7, -1), ...levelRange(1, 4)],
    named: { fastest: -5, fast: 1, default: 3, small: 4, smallest: 4 },
  },
  options: [
    WRITE_CHECKSUM_OPTION,
    VERIFY_CHECKSUM_OPTION,
    {
      key: 'contentSize',
      label: 'Content size',
      help: 'Stores the original size in the header when it is known, so that a decoder can set memory aside at once.',
      type: 'boolean',
      default: true,
      appliesTo: 'encode',
      advanced: true,
    },
    { ...DICTIONARY_OPTION, appliesTo: 'decode' },
    {
      key: 'dictionaryKind',
      label: 'Dictionary kind',
      help: 'Choose plain content for the old file of a patch, even if it starts like a trained dictionary.',
      type: 'choice',
      choices: [
        { value: 'auto', label: 'Detect' },
        { value: 'raw', label: 'Plain content' },
      ],
      default: 'auto',
      appliesTo: 'decode',
      advanced: true,
    },
  ],
  command: zstdCommand,
  loadEncoder: async () => (await import('./encoder/encode.ts')).encode,
  loadDecoder: async () => (await import('./decoder/decode.ts')).decode,
};
