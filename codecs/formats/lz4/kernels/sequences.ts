/** What every parser needs: measuring matches and writing sequences (LZ4 Block Format). */
import { EXTENDED_LENGTH, MIN_MATCH_BYTES } from './layout.ts';

/** The longest match whose length fits in the token. */
export const LONGEST_SHORT_MATCH: usize = 18;

/** One bit for each of the 16 bytes at `position` that differs from the byte `offset` before it. */
// @inline
function differences(position: usize, offset: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(position), v128.load(position - offset))) ^ 0xffff;
}

/** Where the bytes from `position` on stop repeating those `offset` before them, at most `limit`. */
// @inline
export function matchEndFrom(position: usize, offset: usize, limit: usize): usize {
  let end = position;
  let different = differences(end, offset);
  while (different == 0 && end < limit) {
    end += 16;
    different = differences(end, offset);
  }
  // Running past the limit and clamping once saves a loop over the last bytes.
  return min(end + usize(ctz(different)), limit);
}

/** The same backwards, to no lower than `limit`. */
// @inline
export function matchStartFrom(position: usize, offset: usize, limit: usize): usize {
  let start = position;
  let different = differences(start - 16, offset);
  while (different == 0 && start > limit) {
    start -= 16;
    different = differences(start - 16, offset);
  }
  // The shift brings the nearest byte's bit to the top, where `clz` counts the equal bytes without a loop.
  return max(start - usize(clz(different << 16)), limit);
}

// @inline
function writeExtension(output: usize, length: usize): usize {
  let cursor = output;
  let rest = length - EXTENDED_LENGTH;
  for (; rest >= 255; rest -= 255) store<u8>(cursor++, 255);
  store<u8>(cursor, rest);
  return cursor + 1;
}

/** Writes a token with an empty match half and the literals, and up to 16 bytes too many. Returns their end. */
// @inline
export function writeLiterals(output: usize, literals: usize, length: usize): usize {
  let cursor = output + 1;
  if (length < usize(EXTENDED_LENGTH)) {
    store<u8>(output, length << 4);
    // One vector covers any length that fits the token, so there is no loop.
    v128.store(cursor, v128.load(literals));
  } else {
    store<u8>(output, EXTENDED_LENGTH << 4);
    cursor = writeExtension(cursor, length);
    for (let copied: usize = 0; copied < length; copied += 16)
      v128.store(cursor + copied, v128.load(literals + copied));
  }
  return cursor + length;
}

/** Writes the literals from `literals` up to `start` and the match from there to `end`. Returns the output's end. */
// @inline
export function writeSequence(
  output: usize,
  literals: usize,
  start: usize,
  end: usize,
  offset: usize,
): usize {
  let cursor = writeLiterals(output, literals, start - literals);
  store<u16>(cursor, offset);
  cursor += 2;
  const lengthCode = end - start - MIN_MATCH_BYTES;
  if (lengthCode < usize(EXTENDED_LENGTH)) {
    store<u8>(output, usize(load<u8>(output)) | lengthCode);
  } else {
    store<u8>(output, load<u8>(output) | EXTENDED_LENGTH);
    cursor = writeExtension(cursor, lengthCode);
  }
  return cursor;
}
