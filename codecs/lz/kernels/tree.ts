/**
 * The binary-tree match finder. Positions with the same hash form a tree that is sorted by the bytes that follow them,
 * with newer positions above older ones. A new position becomes the root: one walk down splits the old tree into the
 * smaller and the larger strings, and passes, nearest first, every match that is longer than all nearer ones.
 *
 * Invariant: each tree is in order over `TREE_COMPARED_BYTES`. A walk relies on that to skip the bytes that both of its
 * bounds share, so where the data ends before two strings differ, the older one is dropped with all below it.
 *
 * In memory: a header, the roots, the latest position of each 3-byte string, and a ring of nodes. Each is an address
 * in the window, or 0. A node is its smaller child and then its larger one.
 */
import { oldestAddress, windowBytes } from './history.ts';
import { FINDER_HEADER_BYTES, FINDER_NEXT_POSITION, TREE_COMPARED_BYTES } from './layout.ts';
import { listIfLonger } from './match-lists.ts';
import { findMatchEnd } from './matches.ts';
import { FETCH_SINK } from './row-table.ts';
import { multiplierFor } from './tagged-table.ts';

/** u32 in the header: what sliding has taken from the addresses, so that a position keeps its node. */
const SLID_BYTES = 4;
/** Measured at level 19 against 16 and 32: more walks side by side keep more loads under way as walks end. */
export const FETCHED_WALKS: usize = 96;
const FEWEST_FETCHED_WALKS: usize = 4;
const FETCHED_DEPTH: u32 = 32;
/** A smaller tree stays in the cache anyway. */
const LEAST_FETCHED_HISTORY_BYTES: usize = 131072;
/** For each walk that is being fetched, its position and the candidate that it has come to. */
const WALKS = memory.data(8 * i32(FETCHED_WALKS) + 8, 8);

let header: usize = 0;
let triples: usize = 0;
let nodes: usize = 0;
let rootShift: u64 = 0;
let tripleShift: u64 = 0;
let rootMultiplier: u64 = 0;
let nodeMask: usize = 0;
let maxDepth: u32 = 0;

/** Says which tree the other functions work on. With a `tripleLog` of 0, 3-byte strings are not kept. */
export function selectTree(
  address: usize,
  rootLog: u32,
  tripleLog: u32,
  nodeLog: u32,
  hashedBytes: u32,
  depth: u32,
): void {
  header = address;
  const rootsEnd = address + FINDER_HEADER_BYTES + (4 << rootLog);
  triples = tripleLog ? rootsEnd : 0;
  nodes = rootsEnd + (tripleLog ? 4 << tripleLog : 0);
  rootShift = 64 - rootLog;
  tripleShift = 64 - tripleLog;
  rootMultiplier = multiplierFor(hashedBytes);
  nodeMask = (1 << nodeLog) - 1;
  maxDepth = depth;
}

// @inline
export function nextTreePosition(): usize {
  return load<usize>(header, FINDER_NEXT_POSITION);
}

// @inline
export function setNextTreePosition(position: usize): void {
  store<u32>(header, position, FINDER_NEXT_POSITION);
}

// @inline
function rootSlotOf(position: usize): usize {
  return header + FINDER_HEADER_BYTES + (usize((load<u64>(position) * rootMultiplier) >> rootShift) << 2);
}

// @inline
function oldestFor(position: usize): usize {
  return position - min(position - oldestAddress, windowBytes);
}

/** Enters a 3-byte string, and lists the match with its last occurrence. Returns the address for the next match. */
// @inline
export function enterTriple(position: usize, end: usize, match: usize): usize {
  if (!triples || position + 3 > end) return match;
  const slot = triples + (usize((load<u64>(position) * multiplierFor(3)) >> tripleShift) << 2);
  const candidate = load<usize>(slot);
  store<u32>(slot, position);
  if (candidate < oldestFor(position) || candidate >= position) return match;
  const matchEnd = findMatchEnd(position, position - candidate, min(end, position + TREE_COMPARED_BYTES));
  return listIfLonger(match, matchEnd - position, position - candidate, 2);
}

/** `differing & -differing` is the first byte that differs, which gives the order without loading it again. */
// @inline
function isSmallerAtFirst(differing: i32, theirs: v128, ours: v128): i32 {
  return i8x16.bitmask(i8x16.le_u(theirs, ours)) & differing & -differing;
}

/**
 * Enters a position, which must be later than all before, and lists the matches longer than `longest`. Lengths stop at
 * `TREE_COMPARED_BYTES`. Returns the address for the next match.
 */
export function enterInTree(position: usize, end: usize, match: usize, longest: usize): usize {
  // Copied from the globals, which would be read from memory again after every store.
  const ring = nodes;
  const mask = nodeMask;
  const slidBytes = load<usize>(header, SLID_BYTES);
  const comparedBytes = min<usize>(end - position, TREE_COMPARED_BYTES);
  const oldest = oldestFor(position);
  const root = rootSlotOf(position);
  let candidate = load<usize>(root);
  store<u32>(root, position);
  let smallerLink = ring + (((position + slidBytes) & mask) << 3);
  let largerLink = smallerLink + 4;
  let smallerLength: usize = 0;
  let largerLength: usize = 0;
  const ours = v128.load(position);
  const decidingBytes = min<usize>(comparedBytes, 16);

  for (let depth = maxDepth; candidate >= oldest && depth > 0; depth--) {
    const node = ring + (((candidate + slidBytes) & mask) << 3);
    // Both children are loaded before the strings are compared, so that the two cache misses overlap.
    const smallerChild = load<usize>(node);
    const largerChild = load<usize>(node, 4);
    const distance = position - candidate;
    // The first 16 bytes usually decide the way, and comparing them need not wait for the last step's length.
    const theirs = v128.load(candidate);
    const differing = i8x16.bitmask(i8x16.eq(ours, theirs)) ^ 0xffff;
    let isSmaller = isSmallerAtFirst(differing, theirs, ours);
    let length = usize(ctz(differing));
    if (length >= decidingBytes) {
      const known = position + max(min(smallerLength, largerLength), decidingBytes);
      length = findMatchEnd(known, distance, position + comparedBytes) - position;
      isSmaller = i32(load<u8>(candidate + length) < load<u8>(position + length));
    }
    match = listIfLonger(match, length, distance, longest);
    longest = max(longest, length);
    // The ring has given this candidate's node to a newer position.
    if (distance > mask) break;
    if (length == comparedBytes) {
      if (length < usize(TREE_COMPARED_BYTES)) break;
      store<u32>(smallerLink, smallerChild);
      store<u32>(largerLink, largerChild);
      return match;
    }
    // Which way the walk turns is a coin toss, so each step is made of selects.
    store<u32>(select<usize>(smallerLink, largerLink, isSmaller), candidate);
    smallerLink = select<usize>(node + 4, smallerLink, isSmaller);
    largerLink = select<usize>(largerLink, node, isSmaller);
    smallerLength = select<usize>(length, smallerLength, isSmaller);
    largerLength = select<usize>(largerLength, length, isSmaller);
    candidate = select<usize>(largerChild, smallerChild, isSmaller);
  }
  store<u32>(smallerLink, 0);
  store<u32>(largerLink, 0);
  return match;
}

/**
 * Brings into the cache what entering [start, end) will read, at most `FETCHED_WALKS` positions. A real walk waits for
 * memory at every step; these go down side by side and change nothing, so their waits overlap.
 */
export function fetchWalks(start: usize, end: usize): void {
  const ring = nodes;
  const mask = nodeMask;
  const slidBytes = load<usize>(header, SLID_BYTES);
  const oldest = oldestFor(start);
  if (start - oldest < LEAST_FETCHED_HISTORY_BYTES) return;
  let walksEnd = WALKS;
  for (let position = start; position < end; position++) {
    const candidate = load<usize>(rootSlotOf(position));
    store<u32>(walksEnd, position);
    store<u32>(walksEnd, candidate, 4);
    // Every walk is stored, and kept only if the end moves on: a filter without a branch.
    walksEnd += usize(candidate >= oldest) << 3;
  }
  for (
    let depth = min<u32>(maxDepth, FETCHED_DEPTH);
    depth > 0 && walksEnd >= WALKS + 8 * FEWEST_FETCHED_WALKS;
    depth--
  ) {
    let kept = WALKS;
    for (let walk = WALKS; walk < walksEnd; walk += 8) {
      const position = load<usize>(walk);
      const candidate = load<usize>(walk, 4);
      const node = ring + (((candidate + slidBytes) & mask) << 3);
      const ours = v128.load(position);
      const theirs = v128.load(candidate);
      const differing = i8x16.bitmask(i8x16.eq(ours, theirs)) ^ 0xffff;
      const isSmaller = isSmallerAtFirst(differing, theirs, ours);
      const child = select<usize>(load<usize>(node, 4), load<usize>(node), isSmaller);
      store<u32>(kept, position);
      store<u32>(kept, child, 4);
      // `&`, since `&&` would branch. A walk ends at the window's edge, or where 16 bytes do not decide the way.
      kept += usize(i32(child >= oldest) & i32(differing != 0)) << 3;
    }
    walksEnd = kept;
  }
  store<u32>(FETCH_SINK, walksEnd);
}

/** Follows a window whose content has moved down by `shiftBytes`. The tree's memory is [address, end). */
export function slideTree(address: usize, end: usize, shiftBytes: u32): void {
  const next = load<u32>(address, FINDER_NEXT_POSITION);
  store<u32>(address, max(next, shiftBytes) - shiftBytes, FINDER_NEXT_POSITION);
  store<u32>(address, load<u32>(address, SLID_BYTES) + shiftBytes, SLID_BYTES);
  const shift = i32x4.splat(shiftBytes);
  for (let slot = address + FINDER_HEADER_BYTES; slot < end; slot += 16) {
    // Subtracts but stops at 0, the empty entry, without a branch.
    v128.store(slot, i32x4.sub(i32x4.max_u(v128.load(slot), shift), shift));
  }
}
