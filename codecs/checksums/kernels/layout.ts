import { FIRST_FREE_ADDRESS } from '../../core/kernel-layout.ts';

/** With the lowest power in the highest bit. */
export const CRC32_POLYNOMIAL = 0xedb88320;
export const CRC32C_POLYNOMIAL = 0x82f63b78;

export const CRC_TABLE_BYTES = 16 * 256 * 4;
export const CRC32_RING_BYTES = 512 * 16;
export const CRC32_TAIL_BYTES = 300 * 16;
export const CRC32_WORKSPACE_BYTES = CRC_TABLE_BYTES + CRC32_RING_BYTES + CRC32_TAIL_BYTES;

/** The memory of checksums.kernel.ts. Other kernels that include a checksum place it themselves. */
export const CRC32_WORKSPACE = FIRST_FREE_ADDRESS;
export const CRC32C_TABLE = CRC32_WORKSPACE + CRC32_WORKSPACE_BYTES;
export const XXH32_STATE = CRC32C_TABLE + CRC_TABLE_BYTES;
export const SLICE = XXH32_STATE + 64;
export const SLICE_CAPACITY = 128 * 1024;

/** The memory of digests.kernel.ts, which has the same SLICE. */
export const CRC64_TABLE_BYTES = 8 * 256 * 8;
export const CRC64_TABLE = FIRST_FREE_ADDRESS;
export const DIGEST_STATE = CRC64_TABLE + CRC64_TABLE_BYTES;
