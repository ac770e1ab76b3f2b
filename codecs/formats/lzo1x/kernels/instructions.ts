/** Writes LZO1X instructions, and says what they cost. */
import { copyWide } from '../../../lz/kernels/copies.ts';
import {
  FAR_FIELD_MAX,
  FAR_MATCH,
  FIRST_LITERALS_BASE,
  LONGEST_NEAR_MATCH,
  MIDDLE_FIELD_MAX,
  MIDDLE_MATCH,
  MIDDLE_REACH,
  NEAR_REACH,
  RUN_FIELD_MAX,
  SHORTEST_RUN,
  TRIPLE_REACH,
} from './layout.ts';

/** Writes a code with its length field, which is continued if `value` is over `fieldMax`. */
// @inline
function writeCode(output: usize, code: usize, value: usize, fieldMax: usize): usize {
  if (value <= fieldMax) {
    store<u8>(output, code | value);
    return output + 1;
  }
  store<u8>(output, code);
  let cursor = output + 1;
  let rest = value - fieldMax;
  for (; rest > 255; rest -= 255) store<u8>(cursor++, 0);
  store<u8>(cursor, rest);
  return cursor + 1;
}

/** Unless `isFirst`, a match ends at `output`, and a count under four goes into it. */
// @inline
export function writeLiterals(output: usize, literals: usize, length: usize, isFirst: bool): usize {
  let cursor = output;
  if (isFirst && length <= usize(255 - FIRST_LITERALS_BASE)) {
    if (length > 0) store<u8>(cursor++, length + FIRST_LITERALS_BASE);
  } else if (length < usize(SHORTEST_RUN)) {
    store<u8>(output - 2, usize(load<u8>(output - 2)) | length);
  } else {
    cursor = writeCode(output, 0, length - (SHORTEST_RUN - 1), RUN_FIELD_MAX);
  }
  copyWide(cursor, literals, length);
  return cursor + length;
}

// @inline
function isNear(length: usize, distance: usize): bool {
  return length <= usize(LONGEST_NEAR_MATCH) && distance <= usize(NEAR_REACH);
}

/** Three bytes from just beyond the reach of a near match have a short form after a run of literals. */
// @inline
function isTriple(length: usize, distance: usize, literalCount: usize): bool {
  // A distance within the near reach wraps to a large number, so one comparison checks both ends of the range.
  return (
    length == 3 &&
    distance - NEAR_REACH - 1 < usize(TRIPLE_REACH - NEAR_REACH) &&
    literalCount >= usize(SHORTEST_RUN)
  );
}

/** The bytes that `writeMatch` takes, for a length of 3 or more. */
// @inline
export function matchCost(length: usize, distance: usize, literalCount: usize): usize {
  if (isNear(length, distance) || isTriple(length, distance, literalCount)) return 2;
  const fieldMax = select<usize>(MIDDLE_FIELD_MAX, FAR_FIELD_MAX, distance <= usize(MIDDLE_REACH));
  // The division gives 0 for a length that fits its field, so that case needs no branch.
  return (length + 252 - fieldMax) / 255 + 3;
}

/** A length of 2 must follow one to three literals, and lie within PAIR_REACH. */
// @inline
export function writeMatch(output: usize, length: usize, distance: usize, literalCount: usize): usize {
  if (length == 2 || isTriple(length, distance, literalCount)) {
    const stored = (distance - 1) & (NEAR_REACH - 1);
    store<u16>(output, ((stored & 3) << 2) | ((stored >> 2) << 8));
    return output + 2;
  }
  if (isNear(length, distance)) {
    store<u16>(output, ((length - 1) << 5) | (((distance - 1) & 7) << 2) | (((distance - 1) >> 3) << 8));
    return output + 2;
  }
  // Middle and far matches share one path, and differ by selects, because their order cannot be predicted.
  const isMiddle = distance <= usize(MIDDLE_REACH);
  const stored = distance - select<usize>(1, MIDDLE_REACH, isMiddle);
  const code = select<usize>(MIDDLE_MATCH, ((stored >> 11) & 8) | FAR_MATCH, isMiddle);
  const cursor = writeCode(
    output,
    code,
    length - 2,
    select<usize>(MIDDLE_FIELD_MAX, FAR_FIELD_MAX, isMiddle),
  );
  store<u16>(cursor, stored << 2);
  return cursor + 2;
}

/** The end marker is a far match of length 3 with no distance. */
export function writeEnd(output: usize): usize {
  store<u32>(output, FAR_MATCH | 1);
  return output + 3;
}
