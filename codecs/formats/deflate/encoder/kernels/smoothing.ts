/**
 * Equal code lengths in a row are cheap to describe. Where neighbouring symbols differ in count by little more than
 * chance, a code made for their mean may save more in its description than it loses on the data.
 */
import { countOf } from '../../../../entropy/kernels/histogram.ts';
import { codedBits, DYNAMIC_CODES, planDynamicCodes } from './codes.ts';
import { COUNTS_BYTES } from './layout.ts';
import { DISTANCE_COUNTS_OFFSET, DISTANCE_SYMBOL_COUNT, LITERAL_SYMBOL_COUNT } from './tokens.ts';

/** A length and then the shortest repeat. */
const SHORTEST_RUN: u32 = 4;
const LARGEST_TOLERANCE: u32 = 16;
const SMOOTH_COUNTS = memory.data(COUNTS_BYTES + 8, 16);

/** A count joins a run if the square of its difference from the mean, over that mean, is within `tolerance`. */
function smoothAlphabet(counts: usize, symbolCount: u32, tolerance: f32): void {
  for (let start: u32 = 0; start < symbolCount;) {
    let total = countOf(counts, start);
    let end = start + 1;
    for (; total > 0 && end < symbolCount; end++) {
      const count = countOf(counts, end);
      const mean = f32(total) / f32(end - start);
      // Zeros in a row are cheaper still.
      if ((count | countOf(counts, end + 1) | countOf(counts, end + 2)) == 0) break;
      if ((f32(count) - mean) * (f32(count) - mean) > tolerance * mean) break;
      total += count;
    }
    if (end - start < SHORTEST_RUN) {
      start++;
      continue;
    }
    const roundedMean = max<u32>((total + (end - start) / 2) / (end - start), 1);
    for (; start < end; start++) store<u32>(counts + 4 * start, roundedMean);
  }
}

function planWith(counts: usize, tolerance: u32): u32 {
  memory.copy(SMOOTH_COUNTS, counts, COUNTS_BYTES);
  smoothAlphabet(SMOOTH_COUNTS, LITERAL_SYMBOL_COUNT, f32(tolerance));
  smoothAlphabet(SMOOTH_COUNTS + DISTANCE_COUNTS_OFFSET, DISTANCE_SYMBOL_COUNT, f32(tolerance));
  return planDynamicCodes(SMOOTH_COUNTS) + codedBits(DYNAMIC_CODES, counts);
}

/** Plans DYNAMIC_CODES with the tolerance that serves best, which may be 0, and returns the block's size in bits. */
export function planSmoothCodes(counts: usize): u32 {
  let bestTolerance: u32 = 0;
  let bestBits = planWith(counts, 0);
  for (let tolerance: u32 = 1; tolerance <= LARGEST_TOLERANCE; tolerance *= 2) {
    const bits = planWith(counts, tolerance);
    if (bits < bestBits) bestTolerance = tolerance;
    bestBits = min(bits, bestBits);
  }
  return planWith(counts, bestTolerance);
}
