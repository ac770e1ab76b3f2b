import { DICTIONARY_OPTION, RECOVER_OPTION, VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { deflate } from '../deflate/descriptor.ts';
import { ZLIB_MAGICS } from './magics.ts';

export const zlib: FormatDescriptor = {
  id: 'zlib',
  name: 'zlib',
  summary: 'Deflate with a two-byte header and an Adler-32, as in PNG, PDF and Git objects.',
  colour: '#a864c9',
  magics: ZLIB_MAGICS,
  checksum: 'always',
  extensions: { '.zz': '', '.zlib': '' },
  levels: deflate.levels,
  options: [DICTIONARY_OPTION, VERIFY_CHECKSUM_OPTION, RECOVER_OPTION],
  loadEncoder: async () => (await import('./encode.ts')).encodeZlib,
  loadDecoder: async () => (await import('./decode.ts')).decodeZlib,
  loadDictionaryIds: async () => (await import('./dictionary-ids.ts')).dictionaryIds,
  loadParallel: { encode: async () => (await import('./encode.ts')).parallelZlib },
};
