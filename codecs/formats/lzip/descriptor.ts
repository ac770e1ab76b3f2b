import { RECOVER_OPTION, VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { EXTREME_OPTION, PRESET_LEVELS, presetDictionaryBytes } from '../lzma/presets.ts';
import { LZIP_MAGIC, VERSION } from './constants.ts';

export const lzip: FormatDescriptor = {
  id: 'lzip',
  name: 'lzip',
  summary: 'LZMA in a simple container with a checksum, as GNU projects publish their sources.',
  colour: '#c4517a',
  engines: { encode: 'liblzma' },
  magics: [LZIP_MAGIC],
  confirmsMagic: (head) => head[LZIP_MAGIC.length] <= VERSION,
  checksum: 'always',
  extensions: { '.lz': '' },
  levels: PRESET_LEVELS,
  reachBytes: ({ level }) => presetDictionaryBytes(level),
  options: [EXTREME_OPTION, VERIFY_CHECKSUM_OPTION, RECOVER_OPTION],
  // The levels are liblzma's, so no lzip command writes the same file.
  command: (direction, { checksum }, files) =>
    direction === 'decode' && checksum !== false
      ? { arguments: ['lzip', '-d', '-c', files.input], writesToStdout: true }
      : undefined,
  loadEncoder: async () => (await import('./encode.ts')).loadEncoder(),
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
