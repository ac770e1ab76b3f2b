/**
 * The match finder of Snappy and LZO1X-1. A hash table remembers one earlier position for each hash, and the first match
 * of four bytes is taken. The stride grows while nothing matches.
 *
 * An entry is the low 16 bits of an address, so it always gives a distance under 64 KiB; a stale one names the wrong
 * bytes, which the comparison rejects. Entries start as the first address, so no distance reaches before it.
 */
import { GREEDY_HASH_BITS, GREEDY_TABLE, GREEDY_TABLE_END } from './layout.ts';
import { findMatchEnd } from './matches.ts';

const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;
/** The stride grows by one for each 2^this bytes without a match. */
const SKIP_SHIFT: usize = 6;
/** No search starts this near the end, so what lies beyond the end never counts. */
const END_MARGIN_BYTES: usize = 9;

export let matchStart: usize = 0;
export let matchEnd: usize = 0;
export let matchDistance: usize = 0;

export function forgetPositions(start: usize): void {
  const entries = i16x8.splat(i16(start));
  for (let slot = usize(GREEDY_TABLE); slot < usize(GREEDY_TABLE_END); slot += 16) v128.store(slot, entries);
}

/** Remembers `position`, and returns the distance to the one that it replaces. */
// @inline
function swapIn(position: usize, bytes: u64, hashedBytes: i32): usize {
  // The shifted multiplier pushes the bytes that are not hashed out of the product, which saves a mask.
  const hash = bytes * (GOLDEN_RATIO << u64(64 - 8 * hashedBytes));
  const slot = usize(hash >> (64 - GREEDY_HASH_BITS)) << 1;
  const earlier = usize(load<u16>(slot, GREEDY_TABLE));
  store<u16>(slot, position, GREEDY_TABLE);
  return (position - earlier) & 0xffff;
}

/** Finds the next match between `literals` and `end`, in data that begins at `start`. */
// @inline
export function findNextMatch(
  start: usize,
  literals: usize,
  end: usize,
  maxDistance: usize,
  hashedBytes: i32,
): bool {
  let position = literals;
  while (position + END_MARGIN_BYTES <= end) {
    const bytes = load<u64>(position);
    let distance = swapIn(position, bytes, hashedBytes);
    // A distance of 0 wraps to the largest number, so one comparison rejects it and any that is too far.
    if (load<u32>(position - distance) != u32(bytes) || distance - 1 >= maxDistance) {
      // The next position's bytes are in the same word, which saves a load.
      distance = swapIn(++position, bytes >> 8, hashedBytes);
      if (load<u32>(position - distance) != u32(bytes >> 8) || distance - 1 >= maxDistance) {
        position += 1 + ((position - literals) >> SKIP_SHIFT);
        continue;
      }
    }
    const last = findMatchEnd(position + 4, distance, end);
    // Grows the match by up to 8 bytes backwards, without a loop to mispredict.
    const differingBefore = load<u64>(position - 8) ^ load<u64>(position - 8 - distance);
    matchStart = max(position - (usize(clz(differingBefore)) >> 3), max(literals, start + distance));
    matchEnd = last;
    matchDistance = distance;
    // Only one more position of the match is entered, so a long one costs no more hashing than a short one.
    swapIn(last - 2, load<u64>(last - 2), hashedBytes);
    return true;
  }
  return false;
}
