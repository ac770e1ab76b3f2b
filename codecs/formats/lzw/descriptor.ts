import { RECOVER_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { levelRange, SINGLE_LEVEL } from '../../core/levels.ts';

const widths = (first: number, last: number): { value: number; label: string }[] =>
  levelRange(first, last).map((value) => ({ value, label: `${value} bits` }));

export const compressZ: FormatDescriptor = {
  id: 'compress-z',
  name: 'compress (.Z)',
  summary: 'The LZW of the old Unix compress command, with no length or checksum.',
  colour: '#96663c',
  magics: [[0x1f, 0x9d]],
  hidesCuts: 'anywhere',
  extensions: { '.Z': '', '.taZ': '.tar' },
  levels: SINGLE_LEVEL,
  options: [
    {
      key: 'maxBits',
      label: 'Widest code',
      help: 'Each further bit doubles the dictionary.',
      type: 'choice',
      choices: widths(10, 16),
      default: 16,
      appliesTo: 'encode',
    },
  ],
  // The tool adds .Z to the name of a file to decode, and without -f it fails when the output is no smaller.
  command: (direction, { maxBits }) => ({
    arguments: ['compress', ...(direction === 'encode' ? ['-f', '-b', String(maxBits)] : ['-d'])],
    readsStdin: true,
    writesToStdout: true,
  }),
  loadEncoder: async () => (await import('./encode.ts')).encodeZ,
  loadDecoder: async () => (await import('./decode.ts')).decodeZ,
};

export const lzw: FormatDescriptor = {
  id: 'lzw',
  name: 'LZW',
  summary: 'Raw codes with no header, as inside GIF, TIFF and PDF.',
  colour: '#a67c5b',
  magics: [],
  extensions: { '.lzw': '' },
  levels: SINGLE_LEVEL,
  options: [
    {
      key: 'order',
      label: 'Bit order',
      help: 'Which end of each byte the codes fill first.',
      type: 'choice',
      choices: [
        { value: 'lsb', label: 'Lowest first (GIF)' },
        { value: 'msb', label: 'Highest first (TIFF, PDF)' },
      ],
      default: 'lsb',
      appliesTo: 'both',
    },
    {
      key: 'litWidth',
      label: 'Literal width',
      help: 'Every byte of the content must fit in this many bits. GIF calls it the minimum code size.',
      type: 'choice',
      choices: widths(2, 8),
      default: 8,
      appliesTo: 'both',
    },
    {
      key: 'earlyChange',
      label: 'Early change',
      help: 'Widens the codes one code sooner, as TIFF does and PDF does by default.',
      type: 'boolean',
      default: false,
      appliesTo: 'both',
    },
    RECOVER_OPTION,
  ],
  loadEncoder: async () => (await import('./encode.ts')).encodeRaw,
  loadDecoder: async () => (await import('./decode.ts')).decodeRaw,
};
