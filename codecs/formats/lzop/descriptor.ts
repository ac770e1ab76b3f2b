import type { Direction } from '../../core/coding.ts';
import { RECOVER_OPTION, VERIFY_CHECKSUM_OPTION, WRITE_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { Command, CommandFiles, FormatDescriptor } from '../../core/format.ts';
import type { Settings } from '../../core/options.ts';
import { lzo1x } from '../lzo1x/descriptor.ts';
import { MAGIC, MAX_FILTER } from './constants.ts';

/** The tool takes the name and time from the file. */
function lzopCommand(
  direction: Direction,
  settings: Settings,
  { input, output }: CommandFiles,
): Command | undefined {
  // Even with -F, it stops at a wrong header checksum.
  if (direction === 'decode' && settings.checksum === false) return undefined;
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
  checksum: 'optional',
  extensions: { '.lzo': '', '.tzo': '.tar' },
  levels: lzo1x.levels,
  options: [
    WRITE_CHECKSUM_OPTION,
    VERIFY_CHECKSUM_OPTION,
    RECOVER_OPTION,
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
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
  loadHeaderReader: async () => (await import('./header.ts')).readFileHeader,
};
