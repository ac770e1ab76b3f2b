/** What every parser needs: measuring a match and storing it. */
import { SEQUENCE_BYTES, SEQUENCE_DISTANCE, SEQUENCE_LENGTH, SEQUENCE_START } from './layout.ts';

/** A bit for each of 16 bytes that differs, so that most matches are measured by one comparison and a `ctz`. */
// @inline
function differingBytes(first: usize, second: usize): u32 {
  return i8x16.bitmask(i8x16.eq(v128.load(first), v128.load(second))) ^ 0xffff;
}

/** Where the bytes from `position` stop repeating those `distance` before them; at most `end`. */
// @inline
export function findMatchEnd(position: usize, distance: usize, end: usize): usize {
  let differing = differingBytes(position, position - distance);
  while (differing == 0 && position < end) {
    position += 16;
    differing = differingBytes(position, position - distance);
  }
  // Running past `end` and clamping once saves a loop over the last bytes.
  return min(position + ctz(differing), end);
}

/** How far back a match at `position` really starts; at least `earliest`. */
// @inline
export function findMatchStart(position: usize, distance: usize, earliest: usize): usize {
  let differing = load<u64>(position - 8) ^ load<u64>(position - 8 - distance);
  while (differing == 0 && position > earliest) {
    position -= 8;
    differing = load<u64>(position - 8) ^ load<u64>(position - 8 - distance);
  }
  // The nearest byte is the word's highest, so leading zeros count the equal bytes without a loop.
  return max(position - (usize(clz(differing)) >> 3), earliest);
}

/** Returns the address for the next sequence. */
// @inline
export function storeSequence(sequence: usize, start: usize, end: usize, distance: usize): usize {
  store<u32>(sequence, start, SEQUENCE_START);
  store<u32>(sequence, end - start, SEQUENCE_LENGTH);
  store<u32>(sequence, distance, SEQUENCE_DISTANCE);
  return sequence + SEQUENCE_BYTES;
}

// @inline
export function matchStartOf(sequence: usize): usize {
  return load<usize>(sequence, SEQUENCE_START);
}

// @inline
export function matchEndOf(sequence: usize): usize {
  return matchStartOf(sequence) + load<usize>(sequence, SEQUENCE_LENGTH);
}

/** A recent distance that is safe to try. One that is 0, for unknown, or reaches too far is replaced by 1. */
// @inline
export function usableDistance(distance: usize, reach: usize): usize {
  // 0 wraps to the largest number, so one comparison covers both cases.
  return select<usize>(distance, 1, distance - 1 < reach);
}
