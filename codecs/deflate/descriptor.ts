import { DICTIONARY_OPTION, VERIFY_CHECKSUM_OPTION } from '../core/common-options.ts';
import { levelRange, type FormatDescriptor, type Levels } from '../core/format.ts';

const levels: Levels = {
  values: levelRange(0, 9),
  named: { fastest: 1, fast: 3, default: 6, small: 8, smallest: 9 },
};
const engines = { encode: 'pako' };

/**
 * zlib has no magic, only a header that one pair of bytes in a thousand passes, and many of those are text ("x ", "HK").
 * These are the ones that are met: a 32 KiB window at each level, without and with a dictionary, and the smaller windows
 * that PNG and PDF writers declare.
 */
const ZLIB_HEADERS = [
  0x7801, 0x785e, 0x789c, 0x78da, 0x783f, 0x787d, 0x78bb, 0x78f9, 0x0899, 0x1895, 0x2891, 0x388d, 0x4889,
  0x5885, 0x6881, 0x08d7, 0x68de,
];

export const gzip: FormatDescriptor = {
  id: 'gzip',
  name: 'gzip',
  summary: 'Deflate with a header and a CRC-32: not the smallest or the fastest, but readable everywhere.',
  colour: '#8e5bd9',
  engines,
  magics: [[0x1f, 0x8b]],
  extensions: { '.gz': '', '.tgz': '.tar', '.svgz': '.svg', '.bgz': '' },
  levels,
  options: [VERIFY_CHECKSUM_OPTION],
  command(direction, { level, checksum }, files) {
    // The tool has no level 0, and no way to pass over a wrong checksum.
    if (direction === 'encode' ? level === 0 : checksum === false) return undefined;
    const flags = direction === 'encode' ? [`-${level}`, '-n'] : ['-d'];
    return { arguments: ['gzip', ...flags, '-c', files.input], writesToStdout: true };
  },
  loadEncoder: async () => (await import('../libraries/pako.ts')).encodeGzip,
  loadDecoder: async () => (await import('./decode-gzip.ts')).decodeGzip,
};

export const zlib: FormatDescriptor = {
  id: 'zlib',
  name: 'zlib',
  summary: 'Deflate with a two-byte header and an Adler-32, as in PNG, PDF and Git objects.',
  colour: '#a864c9',
  engines,
  magics: ZLIB_HEADERS.map((header) => [header >> 8, header & 0xff]),
  extensions: { '.zz': '', '.zlib': '' },
  levels,
  options: [DICTIONARY_OPTION, VERIFY_CHECKSUM_OPTION],
  loadEncoder: async () => (await import('../libraries/pako.ts')).encodeZlib,
  loadDecoder: async () => (await import('./decode-zlib.ts')).decodeZlib,
};

export const deflate: FormatDescriptor = {
  id: 'deflate',
  name: 'Raw deflate',
  summary: 'Deflate with no header or checksum, as ZIP entries and WebSocket messages hold it.',
  colour: '#7a68c4',
  engines,
  magics: [],
  extensions: { '.deflate': '' },
  levels,
  options: [DICTIONARY_OPTION],
  loadEncoder: async () => (await import('../libraries/pako.ts')).encodeRaw,
  loadDecoder: async () => (await import('./decode-raw.ts')).decodeRaw,
};
