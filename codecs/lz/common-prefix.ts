import { FIRST_FREE_ADDRESS } from '../core/kernel-layout.ts';
import { KiB } from '../core/limits.ts';
import { kernels } from './kernels/compiled/compare.ts';
import { SLACK_BYTES } from './kernels/layout.ts';

/** Two slices stay in the processor's nearest cache, where copying and comparing them beats a loop in JavaScript. */
const SLICE_BYTES = 16 * KiB;

/** How many bytes at the start of two arrays are the same. */
export function commonPrefixBytes(first: Uint8Array, second: Uint8Array): number {
  const length = Math.min(first.length, second.length);
  const kernel = kernels.acquire();
  kernel.reserve(FIRST_FREE_ADDRESS + 2 * SLICE_BYTES + SLACK_BYTES);
  let start = 0;
  for (let isSame = true; isSame && start < length;) {
    const byteCount = Math.min(SLICE_BYTES, length - start);
    kernel.bytes.set(first.subarray(start, start + byteCount), FIRST_FREE_ADDRESS);
    kernel.bytes.set(second.subarray(start, start + byteCount), FIRST_FREE_ADDRESS + byteCount);
    const sameBytes = kernel.exports.commonPrefixBytes(FIRST_FREE_ADDRESS, byteCount);
    isSame = sameBytes === byteCount;
    start += sameBytes;
  }
  kernels.release(kernel);
  return start;
}
