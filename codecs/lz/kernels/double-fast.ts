/**
 * The double-fast parser: one hash table for 8-byte strings and one for shorter ones. At each position it prefers the
 * latest distance one byte on, then a long candidate, then a long candidate one byte on, then the short candidate. The
 * candidates share one branch and are chosen among without another, since these branches cannot be predicted.
 *
 * Matches lie within [start, end), and copy from the window that history.ts describes.
 */
import { earlierDistance, latestDistance, oldestAddress, windowBytes } from './history.ts';
import { findMatchEnd, findMatchStart, storeSequence, usableDistance } from './matches.ts';
import { exchange, HASH_READ_BYTES, hashAt, multiplierFor, remember, shiftFor } from './tagged-table.ts';

const SHORTEST_MATCH: usize = 4;
/** The stride grows by one for every 2^this bytes without a match. */
const SKIP_LOG: usize = 8;

// @inline
function parseWith(
  sequence: usize,
  start: usize,
  end: usize,
  longTable: usize,
  longHashLog: u32,
  shortHashLog: u32,
  shortHashedBytes: u32,
): usize {
  const windowStart = oldestAddress;
  const maxDistance = windowBytes;
  const shortTable = longTable + (4 << longHashLog);
  const longMultiplier = multiplierFor(u32(HASH_READ_BYTES));
  const shortMultiplier = multiplierFor(shortHashedBytes);
  const longShift = shiftFor(longHashLog);
  const shortShift = shiftFor(shortHashLog);
  // Leaves room for the loads at the next position, so that the loop checks no other bound.
  const limit = end - HASH_READ_BYTES - 1;
  let literalsStart = start;
  let position = max(start, windowStart + 1);
  let latest = usableDistance(latestDistance, min(position - windowStart, maxDistance));
  let earlier = usableDistance(earlierDistance, min(position - windowStart, maxDistance));

  while (position < limit) {
    let long = exchange(longTable, hashAt(position, longMultiplier, longShift), position);
    let nextLong: usize;
    let short: usize;
    let repeatDifference: u32;
    for (;;) {
      short = exchange(shortTable, hashAt(position, shortMultiplier, shortShift), position);
      // Needed on both sides of the branch, so it is loaded before it, where a misprediction does not delay it.
      nextLong = exchange(longTable, hashAt(position + 1, longMultiplier, longShift), position + 1);
      // 0 if the latest distance matches one byte on. A `select` takes it as its condition, with no comparison.
      repeatDifference = load<u32>(position, 1) ^ load<u32>(position - latest, 1);
      // One branch for three candidates: a repeat counts as distance 0, and a wrong tag nearly always as too far.
      if (select<usize>(min(long, short), 0, repeatDifference) <= maxDistance) break;
      const skippedBytes = (position - literalsStart) >> SKIP_LOG;
      position += 1 + skippedBytes;
      if (position >= limit) return sequence;
      // After a step of one, the long candidate has been looked up already.
      long = nextLong;
      if (skippedBytes > 0) long = exchange(longTable, hashAt(position, longMultiplier, longShift), position);
    }
    // The order of preference, as selects, because the winner cannot be predicted.
    const fallback = select<usize>(short, nextLong, nextLong > maxDistance);
    const distance = select<usize>(
      select<usize>(fallback, long, long > maxDistance),
      latest,
      repeatDifference,
    );
    // The repeat and the next long candidate start one byte on; the other two start here.
    const delay = select<usize>(usize(nextLong <= maxDistance), 0, long > maxDistance);
    const found = position + select<usize>(delay, 1, repeatDifference);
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
    // Only positions near the match's ends are entered, so a long one costs no more hashing than a short one.
    remember(longTable, hashAt(position, longMultiplier, longShift), position);
    remember(shortTable, hashAt(position, shortMultiplier, shortShift), position);
    remember(longTable, hashAt(matchEnd - 2, longMultiplier, longShift), matchEnd - 2);
    remember(shortTable, hashAt(matchEnd - 1, shortMultiplier, shortShift), matchEnd - 1);
    position = matchEnd;

    // The distance before often resumes right after a match, and trying it needs no lookup.
    while (position < limit && load<u32>(position) == load<u32>(position - earlier)) {
      const resumed = earlier;
      const resumedEnd = findMatchEnd(position, resumed, end);
      sequence = storeSequence(sequence, position, resumedEnd, resumed);
      remember(longTable, hashAt(position, longMultiplier, longShift), position);
      remember(shortTable, hashAt(position, shortMultiplier, shortShift), position);
      earlier = latest;
      latest = resumed;
      position = resumedEnd;
    }
    literalsStart = position;
  }
  return sequence;
}

/** Appends to the sequence store at `sequence`, and returns where it then ends. The short table follows the long. */
export function parseDoubleFast(
  sequence: usize,
  start: usize,
  end: usize,
  longTable: usize,
  longHashLog: u32,
  shortHashLog: u32,
  shortHashedBytes: u32,
): usize {
  // The commonest settings get a copy of the loop, in which they are constants and leave registers free.
  if (longHashLog == 17 && shortHashLog == 16 && shortHashedBytes == 5)
    return parseWith(sequence, start, end, longTable, 17, 16, 5);
  return parseWith(sequence, start, end, longTable, longHashLog, shortHashLog, shortHashedBytes);
}
