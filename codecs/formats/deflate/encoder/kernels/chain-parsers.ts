/**
 * The parsers of levels 1 to 9. The short chain hashes as many bytes as the shortest match worth having, so its first
 * link says whether there is a match at all. The greedy parser uses no other. The lazy parser also has the long chain,
 * which hashes two bytes more and so leads past the many short matches to the few that could be longer.
 */
import { oldestAddress } from '../../../../lz/kernels/history.ts';
import { findMatchEnd } from '../../../../lz/kernels/matches.ts';
import { WINDOW_BYTES } from '../../kernels/layout.ts';
import { clearChain, enterInChain, linkAt } from './chains.ts';
import { LONG_CHAIN, SHORT_CHAIN } from './layout.ts';
import { LONGEST_MATCH, matchToken, SHORTEST_MATCH } from './tokens.ts';

/** One less than the format allows, because a link of WINDOW_BYTES may stand for none. */
const FARTHEST: usize = WINDOW_BYTES - 1;
/** From farther off, a match of three bytes costs more than its literals. */
const FARTHEST_TRIPLE: usize = 16384;
const LONG_HASH_EXTRA_BYTES: u32 = 2;
/** What a later match must gain to be worth each literal before it, on the scale of `worthOf`. */
const ONE_LITERAL_WORTH = 2;
const TWO_LITERALS_WORTH = 6;

const SAMPLED_BYTES: usize = 1024;
/** How many byte values a sample holds. Between the two nothing changes, since a change loses the history's hashes. */
const MOST_VALUES_IN_TEXT: u32 = 90;
const FEWEST_VALUES_IN_BINARY: u32 = 110;
const SEEN_VALUES = memory.data(256, 16);

let shortDepth: u32 = 0;
/** 0 for the greedy parser. */
let longDepth: u32 = 0;
let lazyBelow: usize = 0;
let lookAheadBytes: u32 = 0;
let shortHashBytes: u32 = 0;

/** Where the last parse stopped, which may be inside the next segment. */
export let parsedEnd: usize = 0;

/** levels.ts explains these. */
export function setSearch(shortSteps: u32, longSteps: u32, lazyLength: u32, lookAhead: u32): void {
  shortDepth = shortSteps;
  longDepth = longSteps;
  lazyBelow = lazyLength;
  lookAheadBytes = lookAhead;
}

export function clearChains(): void {
  clearChain(SHORT_CHAIN);
  if (longDepth) clearChain(LONG_CHAIN);
  shortHashBytes = SHORTEST_MATCH;
}

/** Where few byte values occur, literals are so cheap that a match of three bytes rarely pays. */
function chooseHashBytes(start: usize, end: usize): void {
  if (end - start < 4 * SAMPLED_BYTES) return;
  memory.fill(SEEN_VALUES, 0, 256);
  // An odd stride meets every column of a table of numbers.
  const stride = ((end - start) / SAMPLED_BYTES - 1) | 1;
  for (let position = start; position < end; position += stride)
    store<u8>(load<u8>(position), 0xff, SEEN_VALUES);
  let valueCount: u32 = 0;
  for (let offset = 0; offset < 256; offset += 16)
    valueCount += popcnt(i8x16.bitmask(v128.load(SEEN_VALUES + offset)));
  if (valueCount >= FEWEST_VALUES_IN_BINARY) shortHashBytes = SHORTEST_MATCH;
  if (valueCount <= MOST_VALUES_IN_TEXT) shortHashBytes = SHORTEST_MATCH + 1;
}

export function enterSegment(start: usize, end: usize): void {
  if (longDepth) {
    chooseHashBytes(start, end);
    enterInChain(LONG_CHAIN, start, end, shortHashBytes + LONG_HASH_EXTRA_BYTES);
  }
  enterInChain(SHORT_CHAIN, start, end, shortHashBytes);
}

/** A match is its length above its inverted distance, so `max` picks the longer, or else the nearer, without a branch. */
// @inline
function matchOf(length: usize, distance: usize): u32 {
  return u32((length << 16) | (distance ^ 0xffff));
}

// @inline
function lengthOf(match: u32): usize {
  return match >> 16;
}

// @inline
function distanceOf(match: u32): usize {
  return ~match & 0xffff;
}

/** Roughly the bits saved: four for each byte, less one for each doubling of the distance. */
// @inline
function worthOf(match: u32): i32 {
  return 4 * i32(lengthOf(match)) + clz(i32(distanceOf(match)));
}

/** Reads the candidate even if it is too far off, so that one branch decides on both. */
// @inline
function startsMatch(position: usize, distance: usize, mask: u32): bool {
  return (((load<u32>(position) ^ load<u32>(position - distance)) & mask) | u32(distance & ~FARTHEST)) == 0;
}

function parseGreedily(tokens: usize, start: usize, stop: usize, end: usize): usize {
  const depth = shortDepth;
  let position = start;
  for (; position < stop; tokens += 4) {
    let distance = linkAt(SHORT_CHAIN, position);
    if (!startsMatch(position, distance, 0xffffff) || position + SHORTEST_MATCH > end) {
      store<u32>(tokens, load<u8>(position++));
      continue;
    }
    const limit = min(position + LONGEST_MATCH, end);
    let match = matchOf(findMatchEnd(position, distance, limit) - position, distance);
    for (let steps = depth; steps > 1; steps--) {
      // At the end of the chain it tries the same place again, since a loop of fixed length is never mispredicted.
      const next = distance + linkAt(SHORT_CHAIN, position - distance);
      distance = select<usize>(next, distance, next <= FARTHEST);
      match = max(match, matchOf(findMatchEnd(position, distance, limit) - position, distance));
    }
    store<u32>(tokens, matchToken(u32(lengthOf(match)), u32(distanceOf(match))));
    position += lengthOf(match);
  }
  parsedEnd = position;
  return tokens;
}

/**
 * The best of `match` and the matches at `position` that share the hash `offset` bytes on. One of under 16 bytes may
 * run past the content, into the padding.
 */
// @inline
function walk(chain: usize, position: usize, offset: usize, end: usize, depth: u32, match: u32): u32 {
  const reach = min(FARTHEST, position - oldestAddress);
  const anchor = position + offset;
  const ours = v128.load(position);
  let best = match;
  let steps = depth;
  for (
    let distance = linkAt(chain, anchor);
    distance <= reach;
    distance += linkAt(chain, anchor - distance)
  ) {
    // Measuring every candidate costs less than a branch that picks the promising ones.
    const differing = i8x16.bitmask(i8x16.eq(ours, v128.load(position - distance))) ^ 0xffff;
    let length = usize(ctz(differing));
    if (differing == 0) {
      const limit = min(position + LONGEST_MATCH, end);
      length = findMatchEnd(position + 16, distance, limit) - position;
      if (position + length == limit) return max(best, matchOf(length, distance));
    }
    best = max(best, matchOf(length, distance));
    if (--steps == 0) break;
  }
  return best;
}

/** Looks for a match of at least `length` bytes, and returns 0 if it finds none. */
// @inline
function findAsLong(position: usize, length: usize, stop: usize, end: usize): u32 {
  const hashedBytes: usize = shortHashBytes + LONG_HASH_EXTRA_BYTES;
  const nearest = length < hashedBytes ? walk(SHORT_CHAIN, position, 0, end, 1, 0) : 0;
  // It must share the last of those bytes, where the match in hand failed, so their chain holds fewer false leads.
  const offset = min(max(length, hashedBytes) - hashedBytes, stop - 1 - position);
  const match = walk(LONG_CHAIN, position, offset, end, (longDepth + 1) >> 1, nearest);
  return select<u32>(match, 0, lengthOf(match) >= length);
}

function parseLazily(tokens: usize, start: usize, stop: usize, end: usize): usize {
  const mask = u32.MAX_VALUE >> (32 - 8 * shortHashBytes);
  let position = start;
  for (; position < stop; tokens += 4) {
    let match: u32 = 0;
    // `|`, since `||` would be a second branch to mispredict.
    if (
      u32(startsMatch(position, linkAt(SHORT_CHAIN, position), mask)) |
      u32(startsMatch(position, linkAt(LONG_CHAIN, position), mask))
    ) {
      match = walk(LONG_CHAIN, position, 0, end, longDepth, 0);
      if (lengthOf(match) < shortHashBytes + LONG_HASH_EXTRA_BYTES)
        match = walk(SHORT_CHAIN, position, 0, end, shortDepth, match);
    }
    if (match < matchOf(SHORTEST_MATCH, FARTHEST_TRIPLE) || position + SHORTEST_MATCH > end) {
      store<u32>(tokens, load<u8>(position++));
      continue;
    }
    while (lengthOf(match) < lazyBelow && position + 2 < stop && position + 2 + lengthOf(match) <= end) {
      let later = findAsLong(position + 1, lengthOf(match), stop, end);
      if (worthOf(later) <= worthOf(match) + ONE_LITERAL_WORTH) {
        if (lookAheadBytes < 2) break;
        later = findAsLong(position + 2, lengthOf(match), stop, end);
        if (worthOf(later) <= worthOf(match) + TWO_LITERALS_WORTH) break;
        store<u32>(tokens, load<u8>(position++));
        tokens += 4;
      }
      store<u32>(tokens, load<u8>(position++));
      tokens += 4;
      match = later;
    }
    const length = min(lengthOf(match), end - position);
    store<u32>(tokens, matchToken(u32(length), u32(distanceOf(match))));
    position += length;
  }
  parsedEnd = position;
  return tokens;
}

/** Adds the tokens that start in [start, stop), an entered stretch of content that goes on to `end`. Returns their end. */
export function parseSegment(tokens: usize, start: usize, stop: usize, end: usize): usize {
  return longDepth ? parseLazily(tokens, start, stop, end) : parseGreedily(tokens, start, stop, end);
}
