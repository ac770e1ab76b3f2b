import { RECOVER_OPTION, VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { deflate } from '../deflate/descriptor.ts';

export const gzip: FormatDescriptor = {
  id: 'gzip',
  name: 'gzip',
  summary: 'Deflate with a header and a CRC-32: not the smallest or the fastest, but readable everywhere.',
  colour: '#8e5bd9',
  isFamiliar: true,
  magics: [[0x1f, 0x8b]],
  // The method: 8, deflate, is the only one.
  confirmsMagic: (head) => head[2] === 8,
  checksum: 'always',
  extensions: { '.gz': '', '.tgz': '.tar', '.svgz': '.svg', '.bgz': '' },
  levels: deflate.levels,
  options: [VERIFY_CHECKSUM_OPTION, RECOVER_OPTION],
  command(direction, { level, checksum }, files) {
    // The tool has only levels 1 to 9, and no way to pass over a wrong checksum.
    if (direction === 'encode' ? level < 1 || level > 9 : checksum === false) return undefined;
    const flags = direction === 'encode' ? [`-${level}`, '-n'] : ['-d'];
    return { arguments: ['gzip', ...flags, '-c', files.input], writesToStdout: true };
  },
  loadEncoder: async () => (await import('./encode.ts')).encodeGzip,
  loadDecoder: async () => (await import('./decode.ts')).decodeGzip,
  loadHeaderReader: async () => (await import('./header.ts')).readFileHeader,
  loadParallel: { encode: async () => (await import('./encode.ts')).parallelGzip },
};
