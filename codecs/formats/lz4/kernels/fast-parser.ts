/**
 * The fast levels: a hash table remembers one earlier position for each hash, and the first match found is taken.
 * Two neighbouring positions are probed at a time, and the stride grows while nothing matches.
 *
 * The table holds the low 16 bits of addresses, so it stays in the first-level cache and every entry is an offset in
 * range. A stale entry only names the wrong bytes, which the comparison rejects. Entries start as the window's first
 * address, so that no offset reaches before it.
 */
import {
  FAST_HASH_BITS,
  HASH_TABLE,
  LAST_LITERAL_BYTES,
  LAST_MATCH_MARGIN_BYTES,
  MAX_OFFSET,
  MIN_MATCH_BYTES,
} from './layout.ts';
import { matchEndFrom, writeLiterals, writeSequence } from './sequences.ts';

const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;
/** The stride grows by one for each 2^this bytes without a match. */
const SKIP_SHIFT: usize = 7;
const HASH_READ_BYTES: usize = 8;

/** Shifted so that only the hashed bytes of an 8-byte load count. */
let hashMultiplier: u64 = 0;

// @inline
function slotOf(bytes: u64, multiplier: u64): usize {
  return usize((bytes * multiplier) >> (64 - FAST_HASH_BITS)) << 1;
}

// @inline
function remember(position: usize, multiplier: u64): void {
  store<u16>(slotOf(load<u64>(position), multiplier), position, HASH_TABLE);
}

/** Remembers `position`, and returns the offset to the position that it replaces. It may be 0. */
// @inline
function exchange(position: usize, bytes: u64, multiplier: u64): usize {
  const slot = slotOf(bytes, multiplier);
  const offset = (position - usize(load<u16>(slot, HASH_TABLE))) & MAX_OFFSET;
  store<u16>(slot, position, HASH_TABLE);
  return offset;
}

/** Forgets everything, then learns the history from `windowStart` up to `historyEnd`. */
export function resetFast(windowStart: usize, historyEnd: usize, hashedBytes: i32): void {
  const multiplier = GOLDEN_RATIO << u64(64 - 8 * hashedBytes);
  hashMultiplier = multiplier;
  const entries = i16x8.splat(i16(windowStart));
  for (let slot: usize = 0; slot < usize(2 << FAST_HASH_BITS); slot += 32) {
    v128.store(slot, entries, HASH_TABLE);
    v128.store(slot, entries, HASH_TABLE + 16);
  }
  for (let position = windowStart; position + HASH_READ_BYTES <= historyEnd; position++)
    remember(position, multiplier);
}

/** Compresses the block from `start` to `end`, and returns the end of its output. */
export function compressFast(
  windowStart: usize,
  start: usize,
  end: usize,
  outputStart: usize,
  acceleration: usize,
): usize {
  const multiplier = hashMultiplier;
  const lastMatchStart = end - LAST_MATCH_MARGIN_BYTES;
  let output = outputStart;
  let literals = start;
  let position = start;
  while (position < lastMatchStart) {
    const bytes = load<u64>(position);
    let offset = exchange(position, bytes, multiplier);
    if (load<u32>(position - offset) != u32(bytes) || offset == 0) {
      position++;
      // The next position's bytes are in the same word, which saves a load.
      offset = exchange(position, bytes >> 8, multiplier);
      if (load<u32>(position - offset) != u32(bytes >> 8) || offset == 0) {
        position += acceleration + ((position - literals) >> SKIP_SHIFT);
        continue;
      }
    }
    const matchEnd = matchEndFrom(position + MIN_MATCH_BYTES, offset, end - LAST_LITERAL_BYTES);
    // Up to 8 bytes backwards, without a branch to mispredict.
    const equalBefore = usize(clz(load<u64>(position - 8) ^ load<u64>(position - offset - 8))) >> 3;
    const matchStart = max(position - equalBefore, max(literals, windowStart + offset));
    output = writeSequence(output, literals, matchStart, matchEnd, offset);
    // Only one more position of the match is entered, so a long one costs no more hashing than a short one.
    remember(matchEnd - 2, multiplier);
    literals = matchEnd;
    position = matchEnd;
  }
  return writeLiterals(output, literals, end - literals);
}
