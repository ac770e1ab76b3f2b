/**
 * The optimal parser: a shortest path through a block, with prices as distances. Each position keeps two ways of
 * reaching it, the cheapest that ends in a match and the cheapest that ends in a literal, because they leave different
 * repeat offsets and pay differently for the next literal length. From each, the repeat offsets are tried; from the
 * cheaper one, also the listed matches. A match offers its first and its last few lengths, and one of the target length
 * is jumped over, so the time is linear.
 */
import { oldestAddress, windowBytes } from '../../../../../lz/kernels/history.ts';
import { LISTED_DISTANCE, LISTED_LENGTH, LISTED_MATCH_BYTES } from '../../../../../lz/kernels/layout.ts';
import { firstListedAt } from '../../../../../lz/kernels/match-lists.ts';
import { findMatchEnd } from '../../../../../lz/kernels/matches.ts';
import { copyRepeatOffsets, repeatOffset } from '../entropy-state.ts';
import { FRAME_STATE, MIN_MATCH_BYTES, NODE_BYTES } from '../layout.ts';
import { moveRepeatOffsets } from '../sequence-coding.ts';
import {
  AFTER_LITERALS,
  bytesBetween,
  CHOICE_SHIFT,
  matchLengthAt,
  NODE_ARRIVAL,
  NODE_ORIGIN,
  NODE_RUN_ORIGIN,
  storePath,
  weighPath,
} from './nodes.ts';
import {
  BIT_PRICE,
  fadeWeights,
  guessWeights,
  literalLengthPrice,
  literalPrice,
  matchLengthPrice,
  offsetPrice,
  setPrices,
} from './prices.ts';

const UNREACHED: i32 = 0x3fffffff;
/** Prices are renewed often at the start of a block, and then less often. */
const LEAST_REPRICING_BYTES: usize = 192;
const MOST_REPRICING_BYTES: usize = 2048;
/** Over this many bytes, weights fade to about a third. */
const MEMORY_BYTES: f32 = 16384;
const JUMP_DELAY_BYTES: usize = 4;
/** Choices below this are repeat codes less one; from here on they count through the position's list. */
const FIRST_LISTED_CHOICE: u32 = 3;
const FIRST_LENGTHS: u32 = 64;
const LAST_LENGTHS: u32 = 8;
/** For each of the first lengths, what it adds to an arrival. */
const LENGTH_STEPS = memory.data(8 * (FIRST_LENGTHS + 1), 8);

let chosenTargetLength: u32 = 0;
let slackPrice: i32 = 0;

/** Before `parseOptimal`. The dearer way to a position has its repeat offsets tried if it is at most `slackBits` behind. */
export function setOptimalEffort(targetLength: u32, slackBits: i32): void {
  chosenTargetLength = targetLength;
  slackPrice = slackBits * BIT_PRICE;
}

function listLengthSteps(): void {
  for (let length: u32 = MIN_MATCH_BYTES; length <= FIRST_LENGTHS; length++) {
    store<u64>(LENGTH_STEPS + (length << 3), (u64(matchLengthPrice(length)) << 32) | length);
  }
}

/** The price is an arrival's high half, so one `min` keeps the cheaper way and all its fields without a branch. */
// @inline
function arrive(node: usize, arrival: u64): void {
  store<u64>(node, min(load<u64>(node, NODE_ARRIVAL), arrival), NODE_ARRIVAL);
}

/** Offers a match from `node` at the lengths from `shortest` to `longest`. `price` lacks only the length's. */
// @inline
function offerMatch(node: usize, price: i32, way: u32, shortest: u32, longest: u32): void {
  const base = (u64(price) << 32) | way;
  let length = shortest;
  for (const last = min<u32>(longest, FIRST_LENGTHS); length <= last; length++) {
    arrive(node + length * NODE_BYTES, base + load<u64>(LENGTH_STEPS + (length << 3)));
  }
  if (length > longest) return;
  for (length = max<i32>(length, longest - LAST_LENGTHS); length <= longest; length++) {
    arrive(node + length * NODE_BYTES, base + ((u64(matchLengthPrice(length)) << 32) | length));
  }
}

/** The distance that a repeat code, less one, stands for after `origin`. RFC 8878 §3.1.1.5. */
// @inline
function repeatedDistance(origin: usize, choice: u32, afterLiterals: u32): u32 {
  const rank = choice + u32(afterLiterals == 0);
  // Rank 3 loads the word after the offsets and discards it, which saves a branch.
  return select<u32>(repeatOffset(origin, 0) - 1, repeatOffset(origin, rank), rank == 3);
}

/** Whether three bytes match. A distance of 0 wraps past any reach, and the shift drops the fourth byte loaded. */
// @inline
function startsMatch(position: usize, distance: usize, reach: usize): bool {
  return distance - 1 < reach && (load<u32>(position) ^ load<u32>(position - distance)) << 8 == 0;
}

/** Returns the greater of the match's length and `longest`, which it must exceed to be offered. */
// @inline
function offerRepeat(
  node: usize,
  price: i32,
  afterLiterals: u32,
  choice: u32,
  length: usize,
  longest: u32,
): u32 {
  const way = afterLiterals | (choice << CHOICE_SHIFT);
  offerMatch(node, price + offsetPrice(choice + 1), way, longest + 1, u32(length));
  return max(longest, u32(length));
}

/** Returns the greatest length. The three are written out, so that each choice is a constant and has its own branch. */
// @inline
function offerRepeats(
  node: usize,
  position: usize,
  end: usize,
  reach: usize,
  origin: usize,
  price: i32,
  afterLiterals: u32,
): u32 {
  let longest: u32 = MIN_MATCH_BYTES - 1;
  const first = repeatedDistance(origin, 0, afterLiterals);
  if (startsMatch(position, first, reach)) {
    const length = findMatchEnd(position, first, end) - position;
    longest = offerRepeat(node, price, afterLiterals, 0, length, longest);
  }
  const second = repeatedDistance(origin, 1, afterLiterals);
  if (startsMatch(position, second, reach)) {
    const length = findMatchEnd(position, second, end) - position;
    longest = offerRepeat(node, price, afterLiterals, 1, length, longest);
  }
  const third = repeatedDistance(origin, 2, afterLiterals);
  if (startsMatch(position, third, reach)) {
    const length = findMatchEnd(position, third, end) - position;
    longest = offerRepeat(node, price, afterLiterals, 2, length, longest);
  }
  return longest;
}

/** Offers the listed matches that are longer than `covered`, and returns the greatest length. */
// @inline
function offerListed(
  node: usize,
  position: usize,
  end: usize,
  lists: usize,
  price: i32,
  afterLiterals: u32,
  covered: u32,
): u32 {
  let way = afterLiterals | (FIRST_LISTED_CHOICE << CHOICE_SHIFT);
  const listEnd = firstListedAt(lists, position + 1);
  for (let match = firstListedAt(lists, position); match < listEnd; match += LISTED_MATCH_BYTES) {
    const length = min(load<u32>(match, LISTED_LENGTH), u32(end - position));
    offerMatch(node, price + offsetPrice(load<u32>(match, LISTED_DISTANCE) + 3), way, covered + 1, length);
    covered = max(covered, length);
    way += 1 << CHOICE_SHIFT;
  }
  return covered;
}

/** Once no better match can arrive at a node: works out where the best one came from and what offsets it leaves. */
// @inline
function settle(node: usize, position: usize, lists: usize): void {
  const way = load<u32>(node, NODE_ARRIVAL);
  const length = matchLengthAt(node);
  const afterLiterals = way & AFTER_LITERALS;
  const choice = way >> CHOICE_SHIFT;
  const matchNode = node - length * NODE_BYTES;
  // The kind of match cannot be predicted, so both sides of each choice are loaded and one is selected.
  const origin = select<usize>(load<usize>(matchNode, NODE_RUN_ORIGIN), matchNode, afterLiterals);
  const listed =
    firstListedAt(lists, position - length) + (choice - FIRST_LISTED_CHOICE) * LISTED_MATCH_BYTES;
  const repeated = repeatedDistance(origin, choice & 3, afterLiterals);
  const distance = select<u32>(repeated, load<u32>(listed, LISTED_DISTANCE), choice < FIRST_LISTED_CHOICE);
  moveRepeatOffsets(node, origin, distance, afterLiterals);
  store<u32>(node, origin, NODE_ORIGIN);
}

/**
 * Parses [start, end), which lies in the block that `lists` were made for, from the frame's repeat offsets. Appends to
 * the sequence store at `sequence`, and returns where it then ends. With `weights`, the prices follow what the parse
 * has used so far; with 0 there, they stay as they were last set.
 */
export function parseOptimal(
  sequence: usize,
  start: usize,
  end: usize,
  lists: usize,
  nodes: usize,
  weights: usize,
): usize {
  if (start == end) return sequence;
  for (let node = nodes + (end - start) * NODE_BYTES; node > nodes; node -= NODE_BYTES) {
    store<u64>(node, u64(UNREACHED) << 32, NODE_ARRIVAL);
  }
  store<u64>(nodes, 0, NODE_ARRIVAL);
  copyRepeatOffsets(nodes, FRAME_STATE);
  if (weights) {
    // Fading leaves no weight at 0.
    const isFirstBlock = load<f32>(weights) == 0;
    if (isFirstBlock) guessWeights(weights, start, end);
    fadeWeights(weights, 1);
    setPrices(weights);
  }
  listLengthSteps();

  const windowStart = oldestAddress;
  const maxDistance = windowBytes;
  const targetLength = chosenTargetLength;
  const slack = slackPrice;
  let counted = start;
  let repricing = weights ? start + LEAST_REPRICING_BYTES : end;
  let jumpStart = end;
  let jumpEnd = start;
  /** The cheapest way here that ends in a literal, without the price of its literal length. */
  let runPrice = UNREACHED;
  let runOrigin = nodes;
  let matchPrice = 0;
  let node = nodes;
  for (let position = start; position < end;) {
    const runLength = bytesBetween(runOrigin, node);
    const afterRun = runPrice + literalLengthPrice(runLength);
    const afterMatch = matchPrice + literalLengthPrice(0);
    const isRunCheaper = afterRun < afterMatch;
    const goesOn = runPrice + literalLengthPrice(runLength + 1) <= matchPrice + literalLengthPrice(1);
    store<u32>(node, runOrigin, NODE_RUN_ORIGIN);

    const reach = min(position - windowStart, maxDistance);
    let runCovers: u32 = 0;
    let matchCovers: u32 = 0;
    if (afterRun <= afterMatch + slack)
      runCovers = offerRepeats(node, position, end, reach, runOrigin, afterRun, AFTER_LITERALS);
    if (afterMatch <= afterRun + slack)
      matchCovers = offerRepeats(node, position, end, reach, node, afterMatch, 0);
    // Which way is cheaper changes from byte to byte, so this is selected, as is the run's next step below.
    const afterLiterals = select<u32>(AFTER_LITERALS, 0, isRunCheaper);
    const covered = select<u32>(runCovers, matchCovers, isRunCheaper);
    const listedCovers = offerListed(
      node,
      position,
      end,
      lists,
      min(afterRun, afterMatch),
      afterLiterals,
      covered,
    );
    const longest = max(listedCovers, max(runCovers, matchCovers));
    if (longest >= targetLength) {
      // A few more positions are tried first, for a repeat offset may take up the match more cheaply.
      jumpStart = min(jumpStart, position + JUMP_DELAY_BYTES);
      jumpEnd = max(jumpEnd, position + longest);
    }

    if (position >= repricing) {
      weighPath(weights, nodes, start, select<usize>(runOrigin, node, isRunCheaper), position, counted);
      fadeWeights(weights, 1 / (1 + min(f32(position - counted) / MEMORY_BYTES, 1)));
      setPrices(weights);
      listLengthSteps();
      counted = position;
      repricing =
        position + min<usize>(LEAST_REPRICING_BYTES + ((position - start) >> 2), MOST_REPRICING_BYTES);
    }

    runPrice = select<i32>(runPrice, matchPrice, goesOn) + literalPrice(load<u8>(position));
    runOrigin = select<usize>(runOrigin, node, goesOn);
    position++;
    if (position >= jumpStart) {
      if (jumpEnd > position) {
        position = jumpEnd;
        runPrice = UNREACHED;
      }
      jumpStart = end;
    }
    node = nodes + (position - start) * NODE_BYTES;
    // The arrival's high half, loaded by itself to save a shift.
    matchPrice = load<i32>(node, NODE_ARRIVAL + 4);
    if (matchPrice < UNREACHED) settle(node, position, lists);
  }
  const last = runPrice < matchPrice ? runOrigin : node;
  if (weights) weighPath(weights, nodes, start, last, end, counted);
  return storePath(sequence, nodes, start, last);
}
