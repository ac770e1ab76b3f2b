/**
 * The top HC levels. Every offset costs the same two bytes, so only the longest match at each position matters, and
 * that is a suffix of one of a few maximal matches. For each segment of the block, one pass lists those matches, a
 * backward pass finds the cheapest way from each position to the segment's end, and a third writes that way out.
 */
import { findMatch, foundEnd, foundOffset, foundStart } from './hash-chain.ts';
import {
  EXTENDED_LENGTH,
  LAST_LITERAL_BYTES,
  LAST_MATCH_MARGIN_BYTES,
  MIN_MATCH_BYTES,
  PARSE_NODES,
  PARSE_NODE_BYTES,
  SEGMENT_POSITIONS,
} from './layout.ts';
import { LONGEST_SHORT_MATCH, writeLiterals, writeSequence } from './sequences.ts';

// The fields of a position's node.
const MATCH_END: usize = PARSE_NODES;
const MATCH_OFFSET: usize = PARSE_NODES + 4;
const COST_TO_END: usize = PARSE_NODES + 8;
/** 0 for a literal. */
const CHOSEN_LENGTH: usize = PARSE_NODES + 12;

const TOKEN_AND_OFFSET_BYTES: usize = 3;

let segmentStart: usize = 0;

// @inline
function nodeOf(position: usize): usize {
  return (position - segmentStart) * PARSE_NODE_BYTES;
}

// @inline
function noteMatch(from: usize, to: usize, end: usize, offset: usize): void {
  for (let position = from; position < to; position++) {
    store<u32>(nodeOf(position), max(end, position), MATCH_END);
    store<u32>(nodeOf(position), offset, MATCH_OFFSET);
  }
}

/** The match after one that ends at `end` is the earliest to start among those that cover the byte at `end`. */
function listMatches(segmentEnd: usize, highestEnd: usize): void {
  let start = segmentStart;
  let end: usize = 0;
  let offset: usize = 0;
  let anchor = start;
  while (anchor < segmentEnd) {
    if (findMatch(anchor, start, highestEnd, 0, true)) {
      noteMatch(start, foundStart, end, offset);
      start = foundStart;
      end = foundEnd;
      offset = foundOffset;
      anchor = end - (MIN_MATCH_BYTES - 1);
    } else {
      anchor++;
    }
  }
  noteMatch(start, segmentEnd, end, offset);
}

// @inline
function costWithMatch(position: usize, length: usize, segmentEnd: usize): usize {
  // What lies past the segment is neither charged nor credited.
  const inside = min(length, segmentEnd - position);
  // Rounds up to 0 for a length that fits the token, so that case needs no branch.
  const lengthBytes = (inside + 254 - LONGEST_SHORT_MATCH) / 255;
  return TOKEN_AND_OFFSET_BYTES + lengthBytes + usize(load<u32>(nodeOf(position + inside), COST_TO_END));
}

function chooseLengths(segmentEnd: usize): void {
  let cost: usize = 0;
  let literalRun: usize = 0;
  store<u32>(nodeOf(segmentEnd), 0, COST_TO_END);
  for (let position = segmentEnd - 1; position >= segmentStart; position--) {
    literalRun++;
    cost += 1 + usize(literalRun % 255 == usize(EXTENDED_LENGTH));
    let chosen: usize = 0;
    const longest = usize(load<u32>(nodeOf(position), MATCH_END)) - position;
    if (longest >= usize(MIN_MATCH_BYTES)) {
      // A shorter match pays only if it saves a length byte, or leaves the next match its minimum length.
      const shortest = max<usize>(longest - (MIN_MATCH_BYTES - 1), MIN_MATCH_BYTES);
      for (
        let length = min(shortest, LONGEST_SHORT_MATCH);
        length <= longest;
        length = max(length + 1, shortest)
      ) {
        const candidate = costWithMatch(position, length, segmentEnd);
        // A select, because which length is cheapest cannot be predicted.
        chosen = select<usize>(length, chosen, candidate <= cost);
        cost = min(cost, candidate);
      }
      if (chosen != 0) literalRun = 0;
    }
    store<u32>(nodeOf(position), cost, COST_TO_END);
    store<u32>(nodeOf(position), chosen, CHOSEN_LENGTH);
  }
}

/** Compresses the block from `blockStart` to `blockEnd`, and returns the end of its output. */
export function compressOptimal(blockStart: usize, blockEnd: usize, outputStart: usize): usize {
  const matchStartsEnd = blockEnd - LAST_MATCH_MARGIN_BYTES + 1;
  let output = outputStart;
  let literals = blockStart;
  let position = blockStart;
  while (position < matchStartsEnd) {
    segmentStart = position;
    const segmentEnd = min(position + SEGMENT_POSITIONS, matchStartsEnd);
    listMatches(segmentEnd, blockEnd - LAST_LITERAL_BYTES);
    chooseLengths(segmentEnd);
    while (position < segmentEnd) {
      const node = nodeOf(position);
      const length = usize(load<u32>(node, CHOSEN_LENGTH));
      if (length != 0) {
        output = writeSequence(output, literals, position, position + length, load<u32>(node, MATCH_OFFSET));
        literals = position + length;
      }
      position += max<usize>(length, 1);
    }
  }
  return writeLiterals(output, literals, blockEnd - literals);
}
