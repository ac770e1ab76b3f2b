/**
 * The cheapest parse of a block at fixed prices. From the end backwards, each position gets a step: the price of all
 * that follows it, with the length of its first token in the low bits. Prices wrap, and only differences are compared.
 */
import { LISTED_DISTANCE, LISTED_LENGTH, LISTED_MATCH_BYTES } from '../../../../lz/kernels/layout.ts';
import { firstListedAt } from '../../../../lz/kernels/match-lists.ts';
import { CONTENT, LISTS, STEPS } from './layout.ts';
import { HEAD_PRICES, LENGTH_MASK, SLOT_PRICES } from './prices.ts';
import { LENGTH_TO_HEAD, LONGEST_MATCH, matchToken, SHORTEST_MATCH, slotOfDistance } from './tokens.ts';

const LOWEST = i32.MIN_VALUE;
const HIGHEST = i32.MAX_VALUE;
/** Loaded from the right place, this raises the lanes beyond a match's length out of the running. */
const FLOORS = memory.data<i32>([
  LOWEST,
  LOWEST,
  LOWEST,
  LOWEST,
  LOWEST,
  LOWEST,
  LOWEST,
  LOWEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
  HIGHEST,
]);

// @inline
function stepOf(position: usize): usize {
  return ((position - CONTENT) << 2) + STEPS;
}

// @inline
function distancePriceOf(match: usize): i32 {
  return load<i32>(slotOfDistance(load<u32>(match, LISTED_DISTANCE)) << 2, SLOT_PRICES);
}

/** The prices of going on with each of four lengths from `length`. */
// @inline
function fourPrices(step: usize, length: usize, base: v128): v128 {
  const rest = v128.and(v128.load(step + (length << 2)), i32x4.splat(~LENGTH_MASK));
  return i32x4.add(i32x4.add(rest, base), v128.load(length << 2, HEAD_PRICES + 4 * LENGTH_TO_HEAD));
}

// @inline
function leastOfLanes(lanes: v128): i32 {
  const pairs = i32x4.min_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_s(pairs, v128.shuffle<i32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

function findSteps(start: usize, end: usize): void {
  let following = 0;
  let listEnd = firstListedAt(LISTS, end);
  store<i32>(stepOf(end), 0);
  for (let position = end - 1; position >= start; position--) {
    const step = stepOf(position);
    const first = firstListedAt(LISTS, position);
    const room = min<usize>(end - position, LONGEST_MATCH);
    let cheapest = i32x4.splat(load<i32>(usize(load<u8>(position)) << 2, HEAD_PRICES));
    let length: usize = SHORTEST_MATCH;
    for (let match = first; match < listEnd; match += LISTED_MATCH_BYTES) {
      const lengthEnd = min(load<usize>(match, LISTED_LENGTH), room) + 1;
      const base = i32x4.splat(distancePriceOf(match) - following);
      for (; length + 8 < lengthEnd; length += 8) {
        cheapest = i32x4.min_s(
          cheapest,
          i32x4.min_s(fourPrices(step, length, base), fourPrices(step, length + 4, base)),
        );
      }
      // The last eight lengths or fewer take no loop, whose end would be mispredicted.
      const floors = FLOORS + ((length + 8 - max(lengthEnd, length)) << 2);
      cheapest = i32x4.min_s(cheapest, i32x4.max_s(fourPrices(step, length, base), v128.load(floors)));
      cheapest = i32x4.min_s(
        cheapest,
        i32x4.max_s(fourPrices(step, length + 4, base), v128.load(floors, 16)),
      );
      length = max(lengthEnd, length);
    }
    following += leastOfLanes(cheapest);
    store<i32>(step, following);
    following &= ~LENGTH_MASK;
    listEnd = first;
  }
}

/** Of the matches that are long enough, a farther one may have the cheaper code. */
function cheapestDistance(position: usize, length: u32): u32 {
  const first = firstListedAt(LISTS, position);
  let best = firstListedAt(LISTS, position + 1) - LISTED_MATCH_BYTES;
  for (
    let match = best - LISTED_MATCH_BYTES;
    match >= first && load<u32>(match, LISTED_LENGTH) >= length;
    match -= LISTED_MATCH_BYTES
  ) {
    if (distancePriceOf(match) <= distancePriceOf(best)) best = match;
  }
  return load<u32>(best, LISTED_DISTANCE);
}

/** Returns where the tokens end. */
export function parseCheapest(tokens: usize, start: usize, end: usize): usize {
  findSteps(start, end);
  for (let position = start; position < end; tokens += 4) {
    const length = load<u32>(stepOf(position)) & LENGTH_MASK;
    store<u32>(
      tokens,
      length == 1 ? load<u8>(position) : matchToken(length, cheapestDistance(position, length)),
    );
    position += length;
  }
  return tokens;
}
