/** Each function continues a checksum over the first `byteCount` bytes at SLICE. */
import { updateAdler32 } from './adler32.ts';
import { buildCrcTable, updateCrc } from './crc.ts';
import { prepareCrc32, updateCrc32 } from './crc32.ts';
import { CRC32_WORKSPACE, CRC32C_POLYNOMIAL, CRC32C_TABLE, SLICE } from './layout.ts';

export { xxh32Digest, xxh32Seed, xxh32Update } from './xxh32.ts';

export function prepare(): void {
  prepareCrc32(CRC32_WORKSPACE);
  buildCrcTable(CRC32C_TABLE, <u32>CRC32C_POLYNOMIAL);
}

export function crc32(seed: u32, byteCount: i32): u32 {
  return updateCrc32(CRC32_WORKSPACE, seed, SLICE, SLICE + byteCount);
}

export function crc32c(seed: u32, byteCount: i32): u32 {
  return updateCrc(CRC32C_TABLE, seed, SLICE, SLICE + byteCount);
}

export function adler32(seed: u32, byteCount: i32): u32 {
  return updateAdler32(seed, SLICE, SLICE + byteCount);
}
