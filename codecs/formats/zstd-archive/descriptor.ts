import { RECOVER_OPTION, VERIFY_CHECKSUM_OPTION, WRITE_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { zstd } from '../zstd/descriptor.ts';

export const zstdArchive: FormatDescriptor = {
  id: 'zstd-archive',
  name: 'ZSTD archive',
  summary: 'A zstd stream behind a 24-byte header with both its sizes, as in the manifests of Echo VR.',
  colour: '#5b9bd0',
  magics: [[0x5a, 0x53, 0x54, 0x44]],
  checksum: 'optional',
  extensions: { '.zsta': '' },
  levels: zstd.levels,
  options: [WRITE_CHECKSUM_OPTION, VERIFY_CHECKSUM_OPTION, RECOVER_OPTION],
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
