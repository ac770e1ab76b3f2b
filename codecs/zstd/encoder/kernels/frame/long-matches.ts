/**
 * The long-distance matcher. A rolling hash of the last 32 bytes marks a few positions as anchors, so equal stretches
 * have their anchors in the same places, however far apart they lie. Only anchors are remembered and looked up, and a
 * hit is extended both ways. Between two matches the distance of the first is tried again, which follows a copy across
 * small edits that leave no room for an anchor.
 *
 * The table holds positions in the stream modulo 2^32, so sliding the window does not touch it. An entry is only a
 * guess: every match is measured on the bytes.
 */
import { findMatchEnd, findMatchStart, storeSequence } from '../../../../lz/kernels/matches.ts';
import { BUCKET_BYTES, BUCKETS, BYTE_HASHES, LONG_MATCH_STORE, SHORTEST_LONG_MATCH } from './layout.ts';

const HASHED_BYTES: usize = 32;
const BUCKET_POSITIONS = 16;
const ODD_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;
/** About what a new offset costs over a repeated one. */
const NEW_DISTANCE_BYTES: usize = 4;
/** A distance is given up after this many bytes without a match. */
const LONGEST_EDIT_BYTES: usize = 256;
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
/** That of the last match, or 0. The window always reaches this far back. */
let latestDistance: usize = 0;

/** One position in 2^`spacingLog` is an anchor. Matches within `near` are left to the ordinary search. */
export function resetLongMatcher(
  start: usize,
  reach: usize,
  near: usize,
  shortest: usize,
  shortestResumed: usize,
  spacingLog: u32,
  bucketLog: u32,
  isHistoryLimited: bool,
): void {
  windowStart = start;
  maxDistance = reach;
  nearDistance = near;
  shortestMatch = shortest;
  shortestResumedMatch = shortestResumed;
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

/** Fills `LONG_MATCH_STORE` with the matches within one block, and returns where it then ends. */
export function findLongMatches(start: usize, end: usize, bias: u32): usize {
  const limit = anchorLimit;
  let sequence: usize = LONG_MATCH_STORE;
  let literalsStart = start;
  let position = max(start, windowStart + HASHED_BYTES);
  let hash = rollingHashBefore(position);
  while (position < end) {
    hash = roll(hash, position++);
    if (hash >= limit) continue;
    const distance = searchAnchor(position, literalsStart, end, bias);
    if (distance == 0) continue;
    const matchStart = startOfMatch(position, distance, literalsStart);
    const matchEnd = findMatchEnd(position, distance, end);
    if (distance > nearDistance || matchEnd - matchStart >= DECISIVE_MATCH_BYTES) {
      sequence = storeSequence(
        resumeLatest(sequence, literalsStart, matchStart),
        matchStart,
        matchEnd,
        distance,
      );
      latestDistance = distance;
      literalsStart = matchEnd;
    }
    if (indexesMatches) indexAnchors(position, matchEnd, bias);
    position = matchEnd;
    hash = rollingHashBefore(position);
  }
  return resumeLatest(sequence, literalsStart, end);
}
