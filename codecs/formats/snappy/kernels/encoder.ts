/** Writes the elements of a block (Snappy format description, §2). */
import { copyWide } from '../../../lz/kernels/copies.ts';
import {
  findNextMatch,
  forgetPositions,
  matchDistance,
  matchEnd,
  matchStart,
} from '../../../lz/kernels/greedy.ts';
import { COPY_1, COPY_2, FIRST_LONG_LITERAL, LONGEST_COPY_BYTES } from './layout.ts';

const MAX_OFFSET: usize = 65535;
const HASHED_BYTES = 6;
const SHORTEST_COPY_1: usize = 4;
const LONGEST_COPY_1: usize = 11;
const FARTHEST_COPY_1: usize = 2047;

/** An empty literal takes no room, and needs no branch for that. */
// @inline
function writeLiteral(output: usize, literals: usize, length: usize): usize {
  if (length <= 16) {
    store<u8>(output, (length - 1) << 2);
    // A whole vector is copied, which saves a loop. What follows overwrites the excess.
    v128.store(output, v128.load(literals), 1);
    return output + length + usize(length != 0);
  }
  let cursor = output + 1;
  if (length <= usize(FIRST_LONG_LITERAL)) {
    store<u8>(output, (length - 1) << 2);
  } else {
    const lengthBytes = usize(4) - (clz(length - 1) >> 3);
    store<u8>(output, (lengthBytes + FIRST_LONG_LITERAL - 1) << 2);
    store<u32>(cursor, length - 1);
    cursor += lengthBytes;
  }
  copyWide(cursor, literals, length);
  return cursor + length;
}

// @inline
function longCopy(length: usize, offset: usize): usize {
  return usize(COPY_2) | ((length - 1) << 2) | (offset << 8);
}

// @inline
function writeCopies(output: usize, length: usize, offset: usize): usize {
  let cursor = output;
  let rest = length;
  while (rest > usize(LONGEST_COPY_BYTES)) {
    // The last piece must be long enough for either form.
    const piece = min<usize>(LONGEST_COPY_BYTES, rest - SHORTEST_COPY_1);
    store<u32>(cursor, longCopy(piece, offset));
    cursor += 3;
    rest -= piece;
  }
  // Both forms are built and one is selected, because the form cannot be predicted; `&&` would branch too.
  const isShort = usize(rest <= LONGEST_COPY_1) & usize(offset <= FARTHEST_COPY_1);
  const shortCopy = usize(COPY_1) | ((rest - SHORTEST_COPY_1) << 2) | ((offset >> 8) << 5) | (offset << 8);
  store<u32>(cursor, select<usize>(shortCopy, longCopy(rest, offset), isShort));
  return cursor + 3 - isShort;
}

/** Compresses the bytes from `start` to `end`, and returns the end of its output. */
export function encodeElements(start: usize, end: usize, outputStart: usize): usize {
  let output = outputStart;
  let literals = start;
  forgetPositions(start);
  while (findNextMatch(start, literals, end, MAX_OFFSET, HASHED_BYTES)) {
    output = writeLiteral(output, literals, matchStart - literals);
    output = writeCopies(output, matchEnd - matchStart, matchDistance);
    literals = matchEnd;
  }
  return writeLiteral(output, literals, end - literals);
}
