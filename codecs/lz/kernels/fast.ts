/**
 * The fast parser: one hash table, and the first match found is taken. Each round looks up two neighbouring positions
 * and tries the latest distance just after them; then it moves on by `stride`, and further the longer nothing has
 * matched. The three candidates share one branch and are chosen among without another, since these branches cannot be
 * predicted.
 *
 * Matches lie within [start, end), and copy from the window that history.ts describes.
 */
import { earlierDistance, latestDistance, oldestAddress, windowBytes } from './history.ts';
import { findMatchEnd, findMatchStart, storeSequence, usableDistance } from './matches.ts';
import { exchange, HASH_READ_BYTES, hashAt, multiplierFor, remember, shiftFor } from './tagged-table.ts';

const SHORTEST_MATCH: usize = 4;
/** The stride grows by one for every 2^this bytes without a match. */
const SKIP_LOG: usize = 7;

// @inline
function parseWith(
  sequence: usize,
  start: usize,
  end: usize,
  table: usize,
  hashLog: u32,
  hashedBytes: u32,
  stride: usize,
): usize {
  const windowStart = oldestAddress;
  const maxDistance = windowBytes;
  const multiplier = multiplierFor(hashedBytes);
  const shift = shiftFor(hashLog);
  // Leaves room for the loads at the next two positions, so that the loop checks no other bound.
  const limit = end - HASH_READ_BYTES - 2;
  let literalsStart = start;
  let position = max(start, windowStart + 1);
  let latest = usableDistance(latestDistance, min(position - windowStart, maxDistance));
  let earlier = usableDistance(earlierDistance, min(position - windowStart, maxDistance));

  while (position < limit) {
    const first = exchange(table, hashAt(position, multiplier, shift), position);
    const second = exchange(table, hashAt(position + 1, multiplier, shift), position + 1);
    // 0 if the latest distance matches two bytes on. A `select` takes it as its condition, with no comparison.
    const repeatDifference = load<u32>(position, 2) ^ load<u32>(position - latest, 2);
    // One branch for three candidates: a repeat counts as distance 0, and a wrong tag nearly always as too far.
    if (select<usize>(min(first, second), 0, repeatDifference) > maxDistance) {
      // Speeds up through data that does not compress.
      position += stride + ((position - literalsStart) >> SKIP_LOG);
      continue;
    }
    // The repeat, else the first candidate, else the second. Selects, because the winner cannot be predicted.
    const distance = select<usize>(
      select<usize>(second, first, first > maxDistance),
      latest,
      repeatDifference,
    );
    // The winner starts 2, 0 or 1 bytes on, in the same order.
    const found = position + select<usize>(usize(first > maxDistance), 2, repeatDifference);
    position += 2;
    // A distance of 0 wraps to the largest number, so one comparison rejects it and any from before the window.
    if (distance - 1 >= found - windowStart) continue;
    const matchEnd = findMatchEnd(found, distance, end);
    if (matchEnd < found + SHORTEST_MATCH) continue;

    const matchStart = findMatchStart(found, distance, max(literalsStart, windowStart + distance));
    sequence = storeSequence(sequence, matchStart, matchEnd, distance);
    // A repeat leaves the earlier distance alone; a branch on that would be mispredicted.
    earlier = select<usize>(earlier, latest, distance == latest);
    latest = distance;
    if (matchEnd >= limit) break;
    // Only two more positions of the match are entered, so a long one costs no more hashing than a short one.
    remember(table, hashAt(position, multiplier, shift), position);
    remember(table, hashAt(matchEnd - 2, multiplier, shift), matchEnd - 2);
    position = matchEnd;

    // The distance before often resumes right after a match, and trying it needs no lookup.
    while (position < limit && load<u32>(position) == load<u32>(position - earlier)) {
      const resumed = earlier;
      const resumedEnd = findMatchEnd(position, resumed, end);
      sequence = storeSequence(sequence, position, resumedEnd, resumed);
      remember(table, hashAt(position, multiplier, shift), position);
      earlier = latest;
      latest = resumed;
      position = resumedEnd;
    }
    literalsStart = position;
  }
  return sequence;
}

/** Appends to the sequence store at `sequence`, and returns where it then ends. */
export function parseFast(
  sequence: usize,
  start: usize,
  end: usize,
  table: usize,
  hashLog: u32,
  hashedBytes: u32,
  stride: usize,
): usize {
  // The commonest settings get a copy of the loop, in which they are constants and leave registers free.
  if (hashLog == 14 && hashedBytes == 7 && stride == 2)
    return parseWith(sequence, start, end, table, 14, 7, 2);
  return parseWith(sequence, start, end, table, hashLog, hashedBytes, stride);
}
