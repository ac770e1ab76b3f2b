/**
 * The lower HC levels. A match is held back while a longer one that crosses its end can be found. It is then written
 * only if it covers enough bytes before that one to pay for its token and offset.
 */
import { findMatch, foundEnd, foundOffset, foundStart } from './hash-chain.ts';
import { LAST_LITERAL_BYTES, LAST_MATCH_MARGIN_BYTES, MIN_MATCH_BYTES } from './layout.ts';
import { LONGEST_SHORT_MATCH, writeLiterals, writeSequence } from './sequences.ts';

const SEQUENCE_COST_BYTES: usize = 3;

function findLongest(anchor: usize, lowestStart: usize, blockEnd: usize, lengthToBeat: usize): bool {
  return findMatch(anchor, lowestStart, blockEnd - LAST_LITERAL_BYTES, lengthToBeat, false);
}

/** Compresses the block from `blockStart` to `blockEnd`, and returns the end of its output. */
export function compressLazy(blockStart: usize, blockEnd: usize, outputStart: usize): usize {
  const lastMatchStart = blockEnd - LAST_MATCH_MARGIN_BYTES;
  let output = outputStart;
  let literals = blockStart;
  let position = blockStart;
  while (position <= lastMatchStart) {
    if (!findLongest(position, literals, blockEnd, 0)) {
      position++;
      continue;
    }
    let hasNext = true;
    while (hasNext) {
      const start = max(foundStart, literals);
      const offset = foundOffset;
      let end = foundEnd;
      hasNext = end <= lastMatchStart && findLongest(end - 2, start, blockEnd, end - start);
      if (end - start < usize(MIN_MATCH_BYTES)) continue;
      if (hasNext) {
        if (foundStart < start + SEQUENCE_COST_BYTES) continue;
        // Where the next match can take over, this one stops short of needing a length byte.
        if (foundStart <= start + LONGEST_SHORT_MATCH) end = min(end, start + LONGEST_SHORT_MATCH);
      }
      output = writeSequence(output, literals, start, end, offset);
      literals = end;
    }
    position = max(position + 1, literals);
  }
  return writeLiterals(output, literals, blockEnd - literals);
}
