import { prepareCrc32, updateCrc32 } from '../../../checksums/kernels/crc32.ts';
import { CRC_WORKSPACE } from './layout.ts';

export { updateAdler32 as adler32 } from '../../../checksums/kernels/adler32.ts';
export { buildTable } from './table.ts';
export { decode, record } from './tokens.ts';

export function prepare(): void {
  prepareCrc32(CRC_WORKSPACE);
}

export function crc32(crc: u32, start: usize, end: usize): u32 {
  return updateCrc32(CRC_WORKSPACE, crc, start, end);
}
