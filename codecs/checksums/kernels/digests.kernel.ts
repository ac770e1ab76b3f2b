/** Checksums of over 32 bits. Each continues the state at DIGEST_STATE over the first `byteCount` bytes at SLICE. */
import { buildCrc64Table, updateCrc64 } from './crc64.ts';
import { CRC64_TABLE, DIGEST_STATE, SLICE } from './layout.ts';
import { addSha256Block, prepareSha256, startSha256 } from './sha256.ts';

export function prepare(): void {
  buildCrc64Table(CRC64_TABLE);
  prepareSha256();
}

export function crc64(byteCount: i32): void {
  store<u64>(DIGEST_STATE, updateCrc64(CRC64_TABLE, load<u64>(DIGEST_STATE), SLICE, SLICE + byteCount));
}

export function resetSha256(): void {
  startSha256(DIGEST_STATE);
}

/** `byteCount` must be a multiple of 64. */
export function sha256(byteCount: i32): void {
  for (let offset = 0; offset < byteCount; offset += 64) addSha256Block(DIGEST_STATE, SLICE + offset);
}
