/**
 * The match finder of the HC levels. Every position links to the previous one whose 4 bytes hash alike. A search
 * walks the links from an anchor and grows each candidate in both directions, so a parser can ask for the best match
 * that crosses the end of the one it has, in place of searching at every position in between.
 *
 * Of a run of one byte only the first position is linked, so runs do not fill the chains. An anchor inside a run tries
 * offset 1 and then the starts of earlier runs. Links live in a ring and can be stale; every candidate is compared.
 */
import { CHAIN_HASH_BITS, CHAIN_LINKS, HASH_TABLE, MAX_OFFSET, MIN_MATCH_BYTES } from './layout.ts';
import { matchEndFrom, matchStartFrom } from './sequences.ts';

const GOLDEN_RATIO: u32 = 0x9e3779b1;
/** Ends a chain: no further step from here stays in range. */
const NO_LINK: usize = 0;
/** A match this long ends the search, and none grows further back. This bounds the work on repetitive input. */
const LONG_ENOUGH_BYTES: usize = 1024;

export let foundStart: usize = 0;
export let foundEnd: usize = 0;
export let foundOffset: usize = 0;

let windowStart: usize = 0;
let firstUnlinked: usize = 0;
let searchDepth: i32 = 0;

/** Forgets everything. History from `start` on is linked by the first search. */
export function resetChains(start: usize, depth: i32): void {
  memory.fill(HASH_TABLE, 0, 4 << CHAIN_HASH_BITS);
  windowStart = start;
  firstUnlinked = start;
  searchDepth = depth;
}

// @inline
function linkSlot(position: usize): usize {
  return (position & MAX_OFFSET) << 1;
}

/** Two overlapping words are equal just when five bytes are, which takes one comparison. */
// @inline
function isInsideRun(position: usize, first: usize): bool {
  return load<u32>(position) == load<u32>(position - 1) && position > first;
}

// @inline
function linkThrough(last: usize): void {
  // Copied from the globals, which would be read from memory again after every store.
  const first = windowStart;
  let position = firstUnlinked;
  for (; position <= last; position++) {
    let link = NO_LINK;
    if (!isInsideRun(position, first)) {
      const slot = usize((load<u32>(position) * GOLDEN_RATIO) >> (32 - CHAIN_HASH_BITS)) << 2;
      const distance = position - usize(load<u32>(slot, HASH_TABLE));
      // A select, because whether the last occurrence is in range cannot be predicted.
      link = select<usize>(distance, NO_LINK, distance <= usize(MAX_OFFSET));
      store<u32>(slot, position, HASH_TABLE);
    }
    store<u16>(linkSlot(position), link, CHAIN_LINKS);
  }
  firstUnlinked = position;
}

/** With `preferEarliest`, the start lies above the length in one number, so one comparison ranks by both. */
// @inline
function scoreOf(start: usize, end: usize, anchor: usize, preferEarliest: bool): usize {
  return preferEarliest ? ((anchor - start) << 16) + min<usize>(end - start, 0xffff) : end - start;
}

/**
 * Looks for a match that covers the 4 bytes at `anchor`, lies between `lowestStart` and `highestEnd`, and scores above
 * `scoreToBeat`. The score is its length; with `preferEarliest`, an earlier start counts for more than any length.
 */
// @inline
export function findMatch(
  anchor: usize,
  lowestStart: usize,
  highestEnd: usize,
  scoreToBeat: usize,
  preferEarliest: bool,
): bool {
  linkThrough(anchor);
  const first = windowStart;
  const lowest = max(lowestStart, anchor - LONG_ENOUGH_BYTES);
  let bestScore = scoreToBeat;
  let chainStart = anchor;
  if (isInsideRun(anchor, first)) {
    const start = matchStartFrom(anchor, 1, max(lowest, first + 1));
    const end = matchEndFrom(anchor, 1, highestEnd);
    const score = scoreOf(start, end, anchor, preferEarliest);
    if (score > bestScore) {
      bestScore = score;
      foundStart = start;
      foundEnd = end;
      foundOffset = 1;
    }
    chainStart = max(start - 1, lowest);
  }

  const bytes = load<u32>(anchor);
  const farthest = min<usize>(MAX_OFFSET, chainStart - first);
  let offset: usize = 0;
  for (let attempts = searchDepth; attempts > 0; attempts--) {
    const link = usize(load<u16>(linkSlot(chainStart - offset), CHAIN_LINKS));
    offset += link;
    if (link == NO_LINK || offset > farthest) break;
    // One word turns away a false candidate before it is measured in both directions.
    if (load<u32>(anchor - offset) != bytes) continue;
    const start = matchStartFrom(anchor, offset, max(lowest, first + offset));
    const end = matchEndFrom(anchor + MIN_MATCH_BYTES, offset, highestEnd);
    const score = scoreOf(start, end, anchor, preferEarliest);
    if (score > bestScore) {
      bestScore = score;
      foundStart = start;
      foundEnd = end;
      foundOffset = offset;
    }
    if (end - start >= LONG_ENOUGH_BYTES) break;
  }
  return bestScore > scoreToBeat;
}
