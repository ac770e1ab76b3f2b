/**
 * The long-distance matcher. A rolling hash of the last 32 bytes marks a few positions as anchors, so equal stretches
 * have their anchors in the same places, however far apart they lie. Only anchors are remembered and looked up, and a
 * hit is extended both ways. Three things follow a copy across edits: between two matches the distance of the first is
 * tried again; after a match, so are the distances close to it; and a match that reaches back over earlier ones
 * replaces them.
 *
 * The table holds positions in the stream modulo 2^32, so sliding the window does not touch it. An entry is only a
 * guess: every match is measured on the bytes.
 */
import { SEQUENCE_BYTES, SEQUENCE_LENGTH, SEQUENCE_START } from '../../../../../lz/kernels/layout.ts';
import { findMatchEnd, findMatchStart, storeSequence } from '../../../../../lz/kernels/matches.ts';
import { BUCKET_BYTES, BUCKETS, BYTE_HASHES, LONG_MATCH_STORE, SHORTEST_LONG_MATCH } from './layout.ts';

const HASHED_BYTES: usize = 32;
const BUCKET_POSITIONS = 16;
const ODD_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;
/** About what a new offset costs over a repeated one. */
const NEW_DISTANCE_BYTES: usize = 4;
/** A distance is given up after this many bytes without a match. */
const LONGEST_EDIT_BYTES: usize = 256;
/** A copy is looked for this far after its end, moved by up to as much either way. */
const SHIFT_SEARCH_BYTES: usize = 48;
/** From this length a match is taken even where the ordinary search could find it. */
const DECISIVE_MATCH_BYTES: usize = 1024;

let windowStart: usize = 0;
let maxDistance: usize = 0;
let nearDistance: usize = 0;
let shortestMatch: usize = 0;
let shortestResumedMatch: usize = 0;
let anchorLimit: u32 = 0;
let bucketShift: u64 = 0;
let indexesMatches = false;
/** That of the last far match, or 0. */
let latestDistance: usize = 0;

/** Before the first search. Matches within `near` are left to the ordinary search. */
export function setLongMatchLimits(reach: usize, near: usize, shortest: usize, shortestResumed: usize): void {
  maxDistance = reach;
  nearDistance = near;
  shortestMatch = shortest;
  shortestResumedMatch = shortestResumed;
}

/** Forgets everything. The window begins at `start`, and one position in 2^`spacingLog` is an anchor. */
export function resetLongMatcher(
  start: usize,
  spacingLog: u32,
  bucketLog: u32,
  isHistoryLimited: bool,
): void {
  windowStart = start;
  anchorLimit = 1 << (32 - spacingLog);
  bucketShift = 64 - bucketLog;
  // Otherwise the first copy of a stretch stays in reach, and later ones add nothing.
  indexesMatches = isHistoryLimited;
  latestDistance = 0;
  memory.fill(BUCKETS, 0, usize(BUCKET_BYTES) << bucketLog);
  for (let byte: u32 = 0; byte < 256; byte++) {
    store<u32>(byte << 2, u32(mix(mix(0, byte + 1), 0) >> 32), BYTE_HASHES);
  }
}

// @inline
function mix(hash: u64, word: u64): u64 {
  return (rotl<u64>(hash, 29) ^ word) * ODD_MULTIPLIER;
}

/** Each step shifts the older bytes up, so after 32 steps a byte has no effect. */
// @inline
function roll(hash: u32, position: usize): u32 {
  return (hash << 1) + load<u32>(u32(load<u8>(position)) << 2, BYTE_HASHES);
}

function rollingHashBefore(position: usize): u32 {
  let hash: u32 = 0;
  for (let byte = position - HASHED_BYTES; byte < position; byte++) hash = roll(hash, byte);
  return hash;
}

/** A stronger hash of the same bytes. Its highest bits pick the bucket, and its middle ones are the check. */
// @inline
function keyBefore(position: usize): u64 {
  const first = position - HASHED_BYTES;
  return mix(
    mix(mix(mix(0, load<u64>(first)), load<u64>(first, 8)), load<u64>(first, 16)),
    load<u64>(first, 24),
  );
}

// @inline
function bucketOf(key: u64): usize {
  return usize(key >> bucketShift) * BUCKET_BYTES + BUCKETS;
}

// @inline
function checkOf(key: u64): u32 {
  return u32(key >> 16);
}

/** One shuffle puts a value first and drops the oldest of four, so a bucket needs no cursor. */
// @inline
function pushLane(lanes: usize, value: u32): void {
  v128.store(lanes, v128.shuffle<u32>(i32x4.splat(value), v128.load(lanes), 0, 4, 5, 6));
}

// @inline
function rememberAnchor(key: u64, streamPosition: u32): void {
  const bucket = bucketOf(key);
  pushLane(bucket, checkOf(key));
  pushLane(bucket + BUCKET_POSITIONS, streamPosition);
}

/** Remembers the anchors after `start`, up to `end`. An address plus `bias` is a position in the stream. */
export function indexAnchors(start: usize, end: usize, bias: u32): void {
  // Copied from the global, which would be read from memory again after every store.
  const limit = anchorLimit;
  let position = max(start, windowStart + HASHED_BYTES);
  let hash = rollingHashBefore(position);
  while (position < end) {
    hash = roll(hash, position++);
    if (hash < limit) rememberAnchor(keyBefore(position), u32(position) + bias);
  }
}

// @inline
function startOfMatch(position: usize, distance: usize, earliest: usize): usize {
  return findMatchStart(position, distance, max(earliest, windowStart + distance));
}

function lengthAround(position: usize, distance: usize, earliest: usize, end: usize): usize {
  // A distance of 0 wraps to the largest number, so one comparison rejects it and any that is too far.
  if (distance - 1 >= min(maxDistance, position - windowStart)) return 0;
  return findMatchEnd(position, distance, end) - startOfMatch(position, distance, earliest);
}

/** Remembers an anchor, and returns the distance of the best match around it within [earliest, end), or 0. */
function searchAnchor(position: usize, earliest: usize, end: usize, bias: u32): usize {
  const key = keyBefore(position);
  const bucket = bucketOf(key);
  const latestLength = lengthAround(position, latestDistance, earliest, end);
  let best = select<usize>(latestDistance, 0, latestLength >= shortestMatch);
  let lengthToBeat = best ? latestLength + NEW_DISTANCE_BYTES : shortestMatch - 1;
  // Compares all four checks at once, so that the window, which is seldom cached, is read only for likely matches.
  let hits = i32x4.bitmask(i32x4.eq(v128.load(bucket), i32x4.splat(checkOf(key))));
  for (; hits; hits &= hits - 1) {
    const distance = usize(u32(position) + bias - load<u32>(bucket + (ctz(hits) << 2), BUCKET_POSITIONS));
    const length = lengthAround(position, distance, earliest, end);
    if (length <= lengthToBeat) continue;
    best = distance;
    lengthToBeat = length;
  }
  rememberAnchor(key, u32(position) + bias);
  return best;
}

/** Stores the matches at the latest distance within [start, end), for as long as they keep coming. */
function resumeLatest(sequence: usize, start: usize, end: usize): usize {
  const distance = latestDistance;
  if (distance <= nearDistance) return sequence;
  start = max(start, windowStart + distance);
  let limit = start + LONGEST_EDIT_BYTES;
  for (let position = start; position < limit && position + SHORTEST_LONG_MATCH <= end; position++) {
    if (load<u64>(position) != load<u64>(position - distance)) continue;
    const matchEnd = findMatchEnd(position, distance, end);
    if (matchEnd - position >= shortestResumedMatch) {
      sequence = storeSequence(sequence, position, matchEnd, distance);
      limit = matchEnd + LONGEST_EDIT_BYTES;
    }
    position = matchEnd;
  }
  return sequence;
}

/** The distance of the best match around `position` that a small insertion or deletion would explain, or 0. */
function searchShifted(position: usize, earliest: usize, end: usize): usize {
  if (latestDistance <= SHIFT_SEARCH_BYTES) return 0;
  const word = load<u64>(position);
  const farthest = min(latestDistance + SHIFT_SEARCH_BYTES, position - windowStart);
  const latestLength = lengthAround(position, latestDistance, earliest, end);
  let best = select<usize>(latestDistance, 0, latestLength >= shortestMatch);
  let lengthToBeat = best ? latestLength + NEW_DISTANCE_BYTES : shortestMatch - 1;
  for (let distance = latestDistance - SHIFT_SEARCH_BYTES; distance <= farthest; distance++) {
    // One word turns away nearly every distance before a match is measured.
    if (load<u64>(position - distance) != word) continue;
    const length = lengthAround(position, distance, earliest, end);
    if (length <= lengthToBeat) continue;
    best = distance;
    lengthToBeat = length;
  }
  return best;
}

/** Where the literals after the stored matches start. */
function literalsAfter(sequence: usize, blockStart: usize): usize {
  if (sequence == usize(LONG_MATCH_STORE)) return blockStart;
  const last = sequence - SEQUENCE_BYTES;
  return load<usize>(last, SEQUENCE_START) + load<usize>(last, SEQUENCE_LENGTH);
}

/** Stores a match in place of the earlier ones that it covers. */
function storeLongMatch(
  sequence: usize,
  blockStart: usize,
  start: usize,
  end: usize,
  distance: usize,
): usize {
  while (sequence > usize(LONG_MATCH_STORE) && start == literalsAfter(sequence, blockStart)) {
    const last = sequence - SEQUENCE_BYTES;
    const extendedStart = startOfMatch(start, distance, literalsAfter(last, blockStart));
    if (extendedStart > load<usize>(last, SEQUENCE_START)) break;
    start = extendedStart;
    sequence = last;
  }
  sequence = resumeLatest(sequence, literalsAfter(sequence, blockStart), start);
  if (distance > nearDistance) latestDistance = distance;
  return storeSequence(sequence, start, end, distance);
}

/** Fills `LONG_MATCH_STORE` with the matches within one block, and returns where it then ends. */
export function findLongMatches(start: usize, end: usize, bias: u32): usize {
  const limit = anchorLimit;
  let sequence: usize = LONG_MATCH_STORE;
  let literalsStart = start;
  let position = max(start, windowStart + HASHED_BYTES);
  while (position < end) {
    let indexedEnd = position;
    let distance: usize = 0;
    if (position == literalsStart && position + SHIFT_SEARCH_BYTES + 8 <= end) {
      distance = searchShifted(position + SHIFT_SEARCH_BYTES, literalsStart, end);
      if (distance) position += SHIFT_SEARCH_BYTES;
    }
    for (let hash = rollingHashBefore(position); distance == 0 && position < end;) {
      hash = roll(hash, position++);
      if (hash >= limit) continue;
      distance = searchAnchor(position, literalsStart, end, bias);
      indexedEnd = position;
    }
    if (distance == 0) break;
    const matchStart = startOfMatch(position, distance, literalsStart);
    const matchEnd = findMatchEnd(position, distance, end);
    if (distance > nearDistance || matchEnd - matchStart >= DECISIVE_MATCH_BYTES) {
      sequence = storeLongMatch(sequence, start, matchStart, matchEnd, distance);
      literalsStart = matchEnd;
    }
    if (indexesMatches) indexAnchors(indexedEnd, matchEnd, bias);
    position = matchEnd;
  }
  return resumeLatest(sequence, literalsStart, end);
}
