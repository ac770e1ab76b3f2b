import { SLICE, SLICE_CAPACITY, XXH32_STATE } from './kernels/layout.ts';
import { checksumKernel } from './run-checksum.ts';

/** XXH32, unsigned. */
export function xxh32(bytes: Uint8Array, seed: number): number {
  const { bytes: memory, exports } = checksumKernel();
  exports.xxh32Seed(XXH32_STATE, seed);
  for (let offset = 0; offset < bytes.length; offset += SLICE_CAPACITY) {
    const slice = bytes.subarray(offset, offset + SLICE_CAPACITY);
    memory.set(slice, SLICE);
    exports.xxh32Update(XXH32_STATE, SLICE, slice.length);
  }
  return exports.xxh32Digest(XXH32_STATE) >>> 0;
}
