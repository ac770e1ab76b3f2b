import type { Kernel } from '../core/kernel.ts';
import { kernels, type Exports } from './kernels/compiled/checksums.ts';
import { SLICE, SLICE_CAPACITY } from './kernels/layout.ts';

/** A checksum never suspends, so one instance serves every job and is never given back. */
let kernel: Kernel<Exports> | undefined;

export function checksumKernel(): Kernel<Exports> {
  if (!kernel) {
    kernel = kernels.acquire();
    kernel.reserve(SLICE + SLICE_CAPACITY);
    kernel.exports.prepare();
  }
  return kernel;
}

export function runChecksum(name: 'crc32' | 'crc32c' | 'adler32', bytes: Uint8Array, seed: number): number {
  const kernel = checksumKernel();
  let checksum = seed;
  for (let offset = 0; offset < bytes.length; offset += SLICE_CAPACITY) {
    const slice = bytes.subarray(offset, offset + SLICE_CAPACITY);
    kernel.bytes.set(slice, SLICE);
    checksum = kernel.exports[name](checksum, slice.length);
  }
  return checksum >>> 0;
}
