/**
 * Runs the selected tree over a block and fills match lists. Deep inside a long match or a run, a search would find
 * little that is new and take time in proportion to the length, so there most positions are only given the rest of
 * that match. This keeps the time linear on runs and periodic data.
 */
import {
  LISTED_DISTANCE,
  LISTED_LENGTH,
  LISTED_MATCH_BYTES,
  MEAN_LISTED_MATCHES,
  SEQUENCE_BYTES,
  SEQUENCE_DISTANCE,
  SPARE_LISTED_MATCHES,
  TREE_COMPARED_BYTES,
} from './layout.ts';
import { listIfLonger, setFirstListed, startLists } from './match-lists.ts';
import { findMatchEnd, matchEndOf, matchStartOf } from './matches.ts';
import { HASH_READ_BYTES } from './tagged-table.ts';
import {
  enterInTree,
  enterTriple,
  FETCHED_WALKS,
  fetchWalks,
  nextTreePosition,
  setNextTreePosition,
} from './tree.ts';

const SHORTEST_MATCH: usize = 3;
/** Searching resumes one period and this many bytes before a match ends, or where the tree can see past its end. */
const SEARCHED_TAIL_BYTES: usize = 16;
/** One in this many of the positions passed over is still entered, so that a later copy can be found from it. */
const SPARSE_STRIDE: usize = 16;
/** Where the matches go that nobody asked for. */
const UNWANTED_LIST = memory.data(SPARE_LISTED_MATCHES * LISTED_MATCH_BYTES, 8);

/** The match that the search is inside of. Up to `skipEnd`, positions are entered only now and then. */
let coverEnd: usize = 0;
let coverDistance: usize = 0;
let skipEnd: usize = 0;
let fetched: usize = 0;

/** Loads even from an empty list and then selects, because whether a list is empty cannot be predicted. */
// @inline
function longestIn(first: usize, end: usize): usize {
  return select<usize>(load<usize>(end - LISTED_MATCH_BYTES, LISTED_LENGTH), SHORTEST_MATCH - 1, end > first);
}

/** Enters a position or passes over it, and writes its list at `first`. Returns where the list ends. */
// @inline
function searchAt(position: usize, end: usize, first: usize): usize {
  if (position < skipEnd) {
    if ((coverEnd - position) % SPARSE_STRIDE == 0) enterInTree(position, end, first, usize.MAX_VALUE);
    return listIfLonger(first, coverEnd - position, coverDistance, 0);
  }
  if (position >= fetched) {
    fetched = min(position + FETCHED_WALKS, end);
    fetchWalks(position, fetched);
  }
  let listEnd = enterTriple(position, end, first);
  listEnd = enterInTree(position, end, listEnd, longestIn(first, listEnd));
  const length = longestIn(first, listEnd);
  if (length > SEARCHED_TAIL_BYTES) {
    const longest = listEnd - LISTED_MATCH_BYTES;
    coverDistance = load<usize>(longest, LISTED_DISTANCE);
    coverEnd = findMatchEnd(position + length, coverDistance, end);
    store<u32>(longest, coverEnd - position, LISTED_LENGTH);
    skipEnd = coverEnd - min<usize>(coverDistance + SEARCHED_TAIL_BYTES, TREE_COMPARED_BYTES);
  }
  return listEnd;
}

/** Enters the positions from `start` on that lie before `stop` and have enough bytes before `end` to be hashed. */
function enterRange(start: usize, stop: usize, end: usize): void {
  skipEnd = fetched = 0;
  let position = start;
  for (; position < stop && position + HASH_READ_BYTES <= end; position++)
    searchAt(position, end, UNWANTED_LIST);
  setNextTreePosition(position);
}

/** Enters some history. */
export function fillTree(start: usize, end: usize): void {
  enterRange(start, end, end);
}

/**
 * Fills `lists` for [start, end). The range [known, knownEnd) of a sequence store holds matches from elsewhere, whose
 * bytes are never read: what is left of one is listed wherever it is longer than what the tree finds.
 */
export function listMatches(lists: usize, start: usize, end: usize, known: usize, knownEnd: usize): void {
  // The last positions of the block before had to wait for these bytes.
  // A position after `start` wraps to a large number, so one comparison checks both ends of the range.
  enterRange(start - nextTreePosition() <= HASH_READ_BYTES ? nextTreePosition() : start, start, end);
  skipEnd = 0;
  let first = startLists(lists, start, end);
  const roomEnd = first + (end - start) * MEAN_LISTED_MATCHES * LISTED_MATCH_BYTES;
  for (let position = start; position < end; position++) {
    setFirstListed(lists, position, first);
    let listEnd =
      position + HASH_READ_BYTES <= end ? searchAt(position, end, first) : enterTriple(position, end, first);
    if (known < knownEnd && position >= matchStartOf(known)) {
      const length = matchEndOf(known) - position;
      listEnd = listIfLonger(
        listEnd,
        length,
        load<usize>(known, SEQUENCE_DISTANCE),
        longestIn(first, listEnd),
      );
      if (length == 1) known += SEQUENCE_BYTES;
    }
    // Every later position must still have room for its longest match.
    if (listEnd + (end - position) * LISTED_MATCH_BYTES > roomEnd && listEnd > first) {
      store<u64>(first, load<u64>(listEnd - LISTED_MATCH_BYTES));
      listEnd = first + LISTED_MATCH_BYTES;
    }
    first = listEnd;
  }
  setFirstListed(lists, end, first);
  setNextTreePosition(max(nextTreePosition(), end - HASH_READ_BYTES + 1));
}
