import type { Direction } from '../core/coding.ts';
import { VERIFY_CHECKSUM_OPTION, WRITE_CHECKSUM_OPTION } from '../core/common-options.ts';
import {
  levelRange,
  type Command,
  type CommandFiles,
  type FormatDescriptor,
  type Levels,
} from '../core/format.ts';
import type { Settings } from '../core/options.ts';
import { MAGIC, MAX_FILTER, MAX_RAW_CONTENT_BYTES, MAX_RAW_STREAM_BYTES } from './constants.ts';

const levels: Levels = {
  values: levelRange(1, 9),
  named: { fastest: 1, fast: 3, default: 3, small: 7, smallest: 9 },
};

/** The tool takes the name and time from the file. */
function lzopCommand(direction: Direction, settings: Settings, { input, output }: CommandFiles): Command {
  const flags = [direction === 'encode' ? `-${settings.level}` : '-d'];
  if (settings.checksum === false) flags.push('-F');
  if (direction === 'encode') {
    if (settings.checksumKind === 'crc32') flags.push('--crc32');
    if (settings.checksum && settings.blockChecksum && !settings.filter) flags.push('-CC');
    if (settings.filter) flags.push(`--filter=${Number(settings.filter)}`);
  }
  return { arguments: ['lzop', ...flags, '-o', output, input] };
}

export const lzop: FormatDescriptor = {
  id: 'lzop',
  name: 'lzop',
  summary: 'LZO in a container with names and checksums, met in backups, firmware and Hadoop.',
  colour: '#d6569b',
  magics: [MAGIC],
  extensions: { '.lzo': '', '.tzo': '.tar' },
  levels,
  options: [
    WRITE_CHECKSUM_OPTION,
    VERIFY_CHECKSUM_OPTION,
    {
      key: 'checksumKind',
      label: 'Checksum kind',
      help: 'Adler-32 is what lzop writes unless told otherwise.',
      type: 'choice',
      choices: [
        { value: 'adler32', label: 'Adler-32' },
        { value: 'crc32', label: 'CRC-32' },
      ],
      default: 'adler32',
      appliesTo: 'encode',
      advanced: true,
    },
    {
      key: 'blockChecksum',
      label: 'Block checksums',
      help: "With Checksum on and no filter, also stores a checksum of each block's compressed bytes.",
      type: 'boolean',
      default: false,
      appliesTo: 'encode',
      advanced: true,
    },
    {
      key: 'filter',
      label: 'Delta filter',
      help: 'Stores differences between bytes this far apart, which suits samples and pixels; 0 is off.',
      type: 'integer',
      min: 0,
      max: MAX_FILTER,
      default: 0,
      appliesTo: 'encode',
      advanced: true,
    },
    {
      key: 'name',
      label: 'Stored name',
      help: 'The file name that the header records.',
      type: 'text',
      appliesTo: 'encode',
      advanced: true,
    },
    {
      key: 'mtime',
      label: 'Stored time',
      help: 'The modification time that the header records, in seconds since 1970.',
      type: 'integer',
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
      appliesTo: 'encode',
      advanced: true,
    },
  ],
  command: lzopCommand,
  loadEncoder: async () => (await import('./lzop-encode.ts')).encode,
  loadDecoder: async () => (await import('./lzop-decode.ts')).decode,
};

export const lzo1x: FormatDescriptor = {
  id: 'lzo1x',
  name: 'LZO1X',
  summary: 'Raw LZO with no header or checksum, as file systems and games embed it.',
  colour: '#bb6a9e',
  magics: [],
  extensions: { '.lzo1x': '' },
  levels,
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
  loadEncoder: async () => (await import('./raw.ts')).encodeRaw,
  loadDecoder: async () => (await import('./raw.ts')).decodeRaw,
};
