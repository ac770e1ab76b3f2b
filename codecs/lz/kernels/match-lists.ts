/**
 * Match lists hold all that a finder found in one block, so that it can be parsed more than once. Each position has a
 * list in which every match is longer than the one before. In memory: the block's start as a u32; the address of each
 * position's list, and of the end of the last one; and then the matches.
 */
import { LISTED_DISTANCE, LISTED_LENGTH, LISTED_MATCH_BYTES } from './layout.ts';

const ADDRESSES = 4;

// @inline
function addressSlotOf(lists: usize, position: usize): usize {
  return lists + ADDRESSES + ((position - load<usize>(lists)) << 2);
}

/** Returns the address for the first match. */
// @inline
export function startLists(lists: usize, start: usize, end: usize): usize {
  store<u32>(lists, start);
  return (addressSlotOf(lists, end + 1) + 7) & ~7;
}

// @inline
export function setFirstListed(lists: usize, position: usize, match: usize): void {
  store<u32>(addressSlotOf(lists, position), match);
}

/** A position's list ends where the next one's starts. */
// @inline
export function firstListedAt(lists: usize, position: usize): usize {
  return load<usize>(addressSlotOf(lists, position));
}

/** Adds a match if it is longer than `longest`, without a branch. Returns the address for the next. */
// @inline
export function listIfLonger(match: usize, length: usize, distance: usize, longest: usize): usize {
  store<u32>(match, length, LISTED_LENGTH);
  store<u32>(match, distance, LISTED_DISTANCE);
  return match + usize(length > longest) * LISTED_MATCH_BYTES;
}
