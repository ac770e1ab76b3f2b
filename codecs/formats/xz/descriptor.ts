import { VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { levelRange } from '../../core/levels.ts';
import { XZ_MAGIC } from './constants.ts';

/** The dictionary of each preset, as a power of two. */
const DICTIONARY_LOGS = [18, 20, 21, 22, 22, 23, 23, 24, 25, 26];

export const xz: FormatDescriptor = {
  id: 'xz',
  name: 'xz',
  summary: 'Very small and slow to write, as in source archives and Linux packages.',
  colour: '#d6404a',
  isFamiliar: true,
  engines: { encode: 'liblzma', decode: 'liblzma' },
  magics: [XZ_MAGIC],
  extensions: { '.xz': '', '.txz': '.tar' },
  levels: { values: levelRange(0, 9), named: { fastest: 0, fast: 1, default: 6, small: 7, smallest: 9 } },
  options: [
    {
      key: 'check',
      label: 'Check',
      help: 'The checksum that follows each block, so that damage is noticed.',
      type: 'choice',
      choices: [
        { value: 'crc64', label: 'CRC-64' },
        { value: 'crc32', label: 'CRC-32' },
        { value: 'sha256', label: 'SHA-256' },
        { value: 'none', label: 'None' },
      ],
      default: 'crc64',
      appliesTo: 'encode',
      advanced: true,
    },
    {
      key: 'extreme',
      label: 'Extreme',
      help: 'Searches longer at the same level, for output that is usually a little smaller.',
      type: 'boolean',
      default: false,
      appliesTo: 'encode',
      advanced: true,
    },
    VERIFY_CHECKSUM_OPTION,
  ],
  inspectionLimit:
    'Inspect shows the xz container but cannot see inside its LZMA2 data, which the liblzma package decodes.',
  reachBytes: ({ level }) => 2 ** DICTIONARY_LOGS[level],
  command(direction, { level, extreme, check, checksum }, files) {
    const flags =
      direction === 'encode'
        ? [
            `-${level}${extreme ? 'e' : ''}`,
            '-T1',
            `--check=${checksum === false ? 'none' : (check ?? 'crc64')}`,
          ]
        : ['-d', ...(checksum === false ? ['--ignore-check'] : [])];
    return { arguments: ['xz', ...flags, '-c', files.input], writesToStdout: true };
  },
  loadEncoder: async () => (await import('./encode.ts')).loadEncoder(),
  loadDecoder: async () => (await import('./decode.ts')).loadDecoder(),
};
