/**
 * XXH32, incrementally. LZ4 frames use it with seed 0. The caller provides 40 bytes for the state: four
 * accumulators, the total length, and the bytes of an incomplete 16-byte stripe.
 */
const PRIME_1: u32 = 0x9e3779b1;
const PRIME_2: u32 = 0x85ebca77;
const PRIME_3: u32 = 0xc2b2ae3d;
const PRIME_4: u32 = 0x27d4eb2f;
const PRIME_5: u32 = 0x165667b1;

const STRIPE_BYTES: usize = 16;
/** 64 bits wide: the hash mixes in only the low 32, but past 4 GiB they cannot tell whether a stripe was seen. */
const TOTAL_LENGTH: usize = 16;
const PENDING_BYTES: usize = 24;

// @inline
function mixLane(accumulator: u32, lane: u32): u32 {
  return rotl<u32>(accumulator + lane * PRIME_2, 13) * PRIME_1;
}

/** Consumes the whole stripes from `start` up to `end`, and returns where they stop. */
function consumeStripes(state: usize, start: usize, end: usize): usize {
  // The accumulators stay in locals for the loop, where their four chains of multiplications overlap.
  let lane0 = load<u32>(state);
  let lane1 = load<u32>(state, 4);
  let lane2 = load<u32>(state, 8);
  let lane3 = load<u32>(state, 12);
  let stripe = start;
  for (; stripe + STRIPE_BYTES <= end; stripe += STRIPE_BYTES) {
    lane0 = mixLane(lane0, load<u32>(stripe));
    lane1 = mixLane(lane1, load<u32>(stripe, 4));
    lane2 = mixLane(lane2, load<u32>(stripe, 8));
    lane3 = mixLane(lane3, load<u32>(stripe, 12));
  }
  store<u32>(state, lane0);
  store<u32>(state, lane1, 4);
  store<u32>(state, lane2, 8);
  store<u32>(state, lane3, 12);
  return stripe;
}

export function xxh32Seed(state: usize, seed: u32): void {
  store<u32>(state, seed + PRIME_1 + PRIME_2);
  store<u32>(state, seed + PRIME_2, 4);
  store<u32>(state, seed, 8);
  store<u32>(state, seed - PRIME_1, 12);
  store<u64>(state, 0, TOTAL_LENGTH);
}

export function xxh32Reset(state: usize): void {
  xxh32Seed(state, 0);
}

export function xxh32Update(state: usize, start: usize, byteCount: usize): void {
  const pending = state + PENDING_BYTES;
  const pendingCount = usize(load<u64>(state, TOTAL_LENGTH)) % STRIPE_BYTES;
  store<u64>(state, load<u64>(state, TOTAL_LENGTH) + u64(byteCount), TOTAL_LENGTH);
  const topUp = min((STRIPE_BYTES - pendingCount) % STRIPE_BYTES, byteCount);
  if (topUp > 0) {
    memory.copy(pending + pendingCount, start, topUp);
    consumeStripes(state, pending, pending + pendingCount + topUp);
  }
  const rest = consumeStripes(state, start + topUp, start + byteCount);
  memory.copy(pending, rest, start + byteCount - rest);
}

/** JavaScript receives the hash signed. */
export function xxh32Digest(state: usize): u32 {
  const length = load<u64>(state, TOTAL_LENGTH);
  // Until a stripe is consumed, the third accumulator is the seed.
  let hash = load<u32>(state, 8) + PRIME_5;
  if (length >= u64(STRIPE_BYTES)) {
    hash = rotl<u32>(load<u32>(state), 1) + rotl<u32>(load<u32>(state, 4), 7);
    hash += rotl<u32>(load<u32>(state, 8), 12) + rotl<u32>(load<u32>(state, 12), 18);
  }
  hash += u32(length);

  let position = state + PENDING_BYTES;
  const end = position + (usize(length) % STRIPE_BYTES);
  for (; position + 4 <= end; position += 4)
    hash = rotl<u32>(hash + load<u32>(position) * PRIME_3, 17) * PRIME_4;
  for (; position < end; position++) hash = rotl<u32>(hash + u32(load<u8>(position)) * PRIME_5, 11) * PRIME_1;

  hash = (hash ^ (hash >> 15)) * PRIME_2;
  hash = (hash ^ (hash >> 13)) * PRIME_3;
  return hash ^ (hash >> 16);
}

/** The hash of one range, with `state` as scratch space. */
export function xxh32(state: usize, start: usize, byteCount: usize): u32 {
  xxh32Reset(state);
  xxh32Update(state, start, byteCount);
  return xxh32Digest(state);
}
