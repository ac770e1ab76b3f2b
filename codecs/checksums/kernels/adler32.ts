/** Adler-32, RFC 1950 §8.2: the sum of the bytes, and the sum of those running sums. It starts from 1. */
const MODULUS: u32 = 65521;
/** The most bytes after which both sums still fit 32 bits. It is a multiple of 16. */
const BYTES_PER_REDUCTION: usize = 5552;

// @inline
function sumOfLanes(lanes: v128): u32 {
  const low = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
  return low + i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
}

export function updateAdler32(adler: u32, start: usize, end: usize): u32 {
  let sum = adler & 0xffff;
  let sumOfSums = adler >> 16;
  let position = start;
  // Within 16 bytes, each counts once for every running sum that includes it.
  const lowWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9);
  const highWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1);
  while (end - position >= 16) {
    // The divisions are slow, so they wait for as many bytes as the sums can hold.
    const byteCount = min<usize>((end - position) & ~15, BYTES_PER_REDUCTION);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let weighted = sums;
    for (const stop = position + byteCount; position < stop; position += 16) {
      const low = v128.load8x8_u(position);
      const high = v128.load8x8_u(position, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(low, high)));
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(low, lowWeights), i32x4.dot_i16x8_s(high, highWeights)),
      );
    }
    sumOfSums =
      (sumOfSums + sum * <u32>byteCount + 16 * sumOfLanes(earlierSums) + sumOfLanes(weighted)) % MODULUS;
    sum = (sum + sumOfLanes(sums)) % MODULUS;
  }
  for (; position < end; position++) {
    sum += load<u8>(position);
    sumOfSums += sum;
  }
  return ((sumOfSums % MODULUS) << 16) | (sum % MODULUS);
}
