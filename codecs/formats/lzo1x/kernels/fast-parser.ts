/** LZO1X-1: takes each match that the greedy finder offers. */
import {
  findNextMatch,
  forgetPositions,
  matchDistance,
  matchEnd,
  matchStart,
} from '../../../lz/kernels/greedy.ts';
import { writeEnd, writeLiterals, writeMatch } from './instructions.ts';
import { FAR_REACH } from './layout.ts';

/** Compresses the bytes from `start` to `end`, and returns the end of its output. */
export function compressFast(start: usize, end: usize, outputStart: usize, hashedBytes: i32): usize {
  let output = outputStart;
  let literals = start;
  forgetPositions(start);
  while (findNextMatch(start, literals, end, FAR_REACH, hashedBytes)) {
    output = writeLiterals(output, literals, matchStart - literals, literals == start);
    output = writeMatch(output, matchEnd - matchStart, matchDistance, 0);
    literals = matchEnd;
  }
  return writeEnd(writeLiterals(output, literals, end - literals, literals == start));
}
