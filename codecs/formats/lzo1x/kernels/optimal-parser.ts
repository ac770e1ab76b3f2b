/**
 * LZO1X-999: a shortest path over the exact sizes of instructions. Every position links to the previous one whose three
 * bytes hash alike. A search walks those links from near to far, and as a nearer match never costs more, each candidate
 * matters only for the lengths that it is the first to reach.
 *
 * A node holds the cheapest known way to reach its position, and how many literals that way ends in, which decides the
 * short forms open to the next match. A segment ends early at a match that is long enough to take outright.
 */
import { findMatchEnd } from '../../../lz/kernels/matches.ts';
import { matchCost, writeEnd, writeLiterals, writeMatch } from './instructions.ts';
import {
  CHAIN_HASH_BITS,
  CHAIN_HEADS,
  CHAIN_LINKS,
  FAR_REACH,
  NODE_BYTES,
  NODES,
  PAIR_HASH_BITS,
  PAIR_HEADS,
  PAIR_REACH,
  RUN_FIELD_MAX,
  SEGMENT_POSITIONS,
  SHORTEST_RUN,
} from './layout.ts';

const GOLDEN_RATIO: u32 = 0x9e3779b1;
const MIN_MATCH_BYTES: usize = 3;
/** A link that leads out of reach. */
const NO_LINK: usize = 0xffff;
const UNREACHED: u32 = 0xffffffff;

// The fields of a node. LENGTH is 1 for a literal. Once the path is chosen, NEXT replaces COST.
const COST: usize = NODES;
const NEXT: usize = NODES;
const LITERAL_COUNT: usize = NODES + 4;
const LENGTH: usize = NODES + 8;
const DISTANCE: usize = NODES + 12;

let searchDepth: i32 = 0;
let longEnoughBytes: usize = 0;
let firstUnlinked: usize = 0;
/** The match that ended the segment, if its length is not 0. */
let longLength: usize = 0;
let longDistance: usize = 0;

// @inline
function linkAt(position: usize): usize {
  return usize(load<u16>((position & 0xffff) << 1, CHAIN_LINKS));
}

/** Links `position`, and returns the distance to the last one whose two bytes hash alike. */
// @inline
function link(position: usize): usize {
  // One load serves both hashes: the shifts drop all but its first three bytes, and its first two.
  const bytes = load<u32>(position);
  const slot = usize(((bytes << 8) * GOLDEN_RATIO) >> (32 - CHAIN_HASH_BITS)) << 2;
  store<u16>((position & 0xffff) << 1, min(position - load<usize>(slot, CHAIN_HEADS), NO_LINK), CHAIN_LINKS);
  store<usize>(slot, position, CHAIN_HEADS);
  const pairSlot = usize(((bytes << 16) * GOLDEN_RATIO) >> (32 - PAIR_HASH_BITS)) << 2;
  const pairDistance = position - load<usize>(pairSlot, PAIR_HEADS);
  store<usize>(pairSlot, position, PAIR_HEADS);
  return pairDistance;
}

// @inline
function offer(node: usize, cost: usize, literalCount: usize, length: usize, distance: usize): void {
  if (cost >= load<usize>(node, COST)) return;
  store<usize>(node, cost, COST);
  store<usize>(node, literalCount, LITERAL_COUNT);
  store<usize>(node, length, LENGTH);
  store<usize>(node, distance, DISTANCE);
}

/** Offers every match from a position to the nodes up to `room` ahead. Returns false at one that is long enough. */
// @inline
function offerMatches(position: usize, node: usize, room: usize, end: usize): bool {
  const cost = load<usize>(node, COST);
  const literalCount = load<usize>(node, LITERAL_COUNT);
  const pairDistance = link(position);
  firstUnlinked = position + 1;
  // A count of 0 wraps to the largest number, so one comparison checks for one to three literals.
  if (
    literalCount - 1 < usize(SHORTEST_RUN - 1) &&
    pairDistance <= usize(PAIR_REACH) &&
    load<u16>(position - pairDistance) == load<u16>(position)
  ) {
    offer(node + 2 * NODE_BYTES, cost + 2, 0, 2, pairDistance);
  }
  let best = MIN_MATCH_BYTES - 1;
  let distance = linkAt(position);
  for (let attempts = searchDepth; attempts > 0 && distance <= usize(FAR_REACH); attempts--) {
    // A candidate must match one byte further than the best so far, so testing there first turns most away.
    if (load<u16>(position + best - 1 - distance) == load<u16>(position + best - 1)) {
      const length = findMatchEnd(position, distance, end) - position;
      if (length >= longEnoughBytes) {
        longLength = length;
        longDistance = distance;
        return false;
      }
      for (const longest = min(length, room); best < longest;) {
        best++;
        offer(node + best * NODE_BYTES, cost + matchCost(best, distance, literalCount), 0, best, distance);
      }
    }
    // The end of a chain is a link that leads out of reach, so the loop needs no test for it.
    distance += linkAt(position - distance);
  }
  return true;
}

/** Fills the nodes from `segmentStart`, and returns how many positions the segment has. */
function priceSegment(segmentStart: usize, end: usize, pendingLiterals: usize): usize {
  const positions = min<usize>(end - segmentStart, SEGMENT_POSITIONS);
  for (; firstUnlinked < segmentStart; firstUnlinked++) link(firstUnlinked);
  store<usize>(0, 0, COST);
  store<usize>(0, pendingLiterals, LITERAL_COUNT);
  longLength = 0;
  let resetNodes: usize = 0;
  for (let index: usize = 0; index < positions; index++) {
    // Nodes are reset only as far as a match can reach, since the segment may end at any position.
    for (const reach = min(index + longEnoughBytes, positions); resetNodes < reach;)
      store<u32>(++resetNodes * NODE_BYTES, UNREACHED, COST);
    const node = index * NODE_BYTES;
    const room = positions - index;
    if (room >= MIN_MATCH_BYTES && !offerMatches(segmentStart + index, node, room, end)) return index;
    const literalCount = load<usize>(node, LITERAL_COUNT) + 1;
    const needsByte =
      literalCount == usize(SHORTEST_RUN) || literalCount == usize(SHORTEST_RUN + RUN_FIELD_MAX);
    offer(node + NODE_BYTES, load<usize>(node, COST) + 1 + usize(needsByte), literalCount, 1, 0);
  }
  return positions;
}

/** Compresses the bytes from `start` to `end`, and returns the end of its output. */
export function compressOptimal(
  start: usize,
  end: usize,
  outputStart: usize,
  depth: i32,
  longEnough: usize,
): usize {
  // An empty head is address 0, which is out of reach of all data.
  memory.fill(CHAIN_HEADS, 0, CHAIN_LINKS - CHAIN_HEADS);
  searchDepth = depth;
  longEnoughBytes = longEnough;
  firstUnlinked = start;
  let output = outputStart;
  let literals = start;
  let position = start;
  while (position < end) {
    const lastNode = priceSegment(position, end, position - literals) * NODE_BYTES;
    for (let node = lastNode; node > 0;) {
      const earlier = node - load<usize>(node, LENGTH) * NODE_BYTES;
      store<usize>(earlier, node, NEXT);
      node = earlier;
    }
    for (let node: usize = 0; node < lastNode || longLength != 0;) {
      let length = longLength;
      let distance = longDistance;
      if (node < lastNode) {
        node = load<usize>(node, NEXT);
        length = load<usize>(node, LENGTH);
        distance = load<usize>(node, DISTANCE);
      } else {
        longLength = 0;
      }
      if (distance != 0) {
        output = writeLiterals(output, literals, position - literals, literals == start);
        output = writeMatch(output, length, distance, position - literals);
        literals = position + length;
      }
      position += length;
    }
  }
  return writeEnd(writeLiterals(output, literals, end - literals, literals == start));
}
