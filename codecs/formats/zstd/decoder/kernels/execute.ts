/** Sequence execution, RFC 8878 §3.1.1.4. Copies run past their end, into bytes that are written later or slack. */
import { patternBefore, patternStride } from '../../../../lz/kernels/patterns.ts';
import {
  HISTORY,
  SEQUENCE_BYTES,
  SEQUENCE_LITERAL_LENGTH,
  SEQUENCE_MATCH_LENGTH,
  SEQUENCE_OFFSET,
  SEQUENCES,
} from './layout.ts';

/**
 * Writes the block at `start` and returns its size, or -1 if a sequence takes more literals than there are, reaches
 * back before the history, or makes the block larger than `maxBytes`.
 */
export function executeSequences(
  count: usize,
  firstLiteral: usize,
  literalCount: usize,
  start: usize,
  maxBytes: usize,
): i32 {
  const literalsEnd = firstLiteral + literalCount;
  const outputLimit = start + maxBytes;
  const sequencesEnd = usize(SEQUENCES) + count * SEQUENCE_BYTES;
  let literal = firstLiteral;
  let output = start;
  for (let sequence: usize = SEQUENCES; sequence < sequencesEnd; sequence += SEQUENCE_BYTES) {
    const literalLength = load<usize>(sequence, SEQUENCE_LITERAL_LENGTH);
    const matchStart = output + literalLength;
    const matchLength = load<usize>(sequence, SEQUENCE_MATCH_LENGTH);
    const matchEnd = matchStart + matchLength;
    if (matchEnd > outputLimit) return -1;
    if (literal + literalLength > literalsEnd) return -1;
    // Most runs of literals fit one vector, so it is copied whatever the length, and the loop is rarely entered.
    v128.store(output, v128.load(literal));
    if (literalLength > 16) {
      let copied: usize = 16;
      do {
        v128.store(output + copied, v128.load(literal + copied));
        v128.store(output + copied, v128.load(literal + copied, 16), 16);
        copied += 32;
      } while (copied < literalLength);
    }
    literal += literalLength;

    const offset = load<usize>(sequence, SEQUENCE_OFFSET);
    if (offset > matchStart - HISTORY) return -1;
    const source = matchStart - offset;
    if (offset >= 16) {
      // Likewise, most matches fit two vectors.
      v128.store(matchStart, v128.load(source));
      v128.store(matchStart, v128.load(source, 16), 16);
      if (matchLength > 32) {
        let copied: usize = 32;
        do {
          v128.store(matchStart + copied, v128.load(source + copied));
          v128.store(matchStart + copied, v128.load(source + copied, 16), 16);
          copied += 32;
        } while (copied < matchLength);
      }
    } else {
      if (offset == 0) return -1;
      const pattern = patternBefore(matchStart, offset);
      const stride = patternStride(offset);
      for (let target = matchStart; target < matchEnd; target += stride) v128.store(target, pattern);
    }
    output = matchEnd;
  }
  const lastLiterals = literalsEnd - literal;
  if (output + lastLiterals > outputLimit) return -1;
  memory.copy(output, literal, lastLiterals);
  return i32(output + lastLiterals - start);
}
