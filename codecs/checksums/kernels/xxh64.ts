/**
 * XXH64 with seed 0, incrementally, as zstd uses it. The caller provides 80 bytes for the state: four accumulators,
 * the total length, and the bytes of an incomplete 32-byte stripe.
 */
const PRIME_1: u64 = 0x9e3779b185ebca87;
const PRIME_2: u64 = 0xc2b2ae3d27d4eb4f;
const PRIME_3: u64 = 0x165667b19e3779f9;
const PRIME_4: u64 = 0x85ebca77c2b2ae63;
const PRIME_5: u64 = 0x27d4eb2f165667c5;

const STRIPE_BYTES: usize = 32;
const TOTAL_LENGTH: usize = 32;
const PENDING_BYTES: usize = 40;

// @inline
function mixLane(accumulator: u64, lane: u64): u64 {
  return rotl<u64>(accumulator + lane * PRIME_2, 31) * PRIME_1;
}

/** Consumes the whole stripes from `start` up to `end`, and returns where they stop. */
function consumeStripes(state: usize, start: usize, end: usize): usize {
  // The accumulators stay in locals for the loop, where their four chains of multiplications overlap.
  let first = load<u64>(state);
  let second = load<u64>(state, 8);
  let third = load<u64>(state, 16);
  let fourth = load<u64>(state, 24);
  let position = start;
  for (; position + STRIPE_BYTES <= end; position += STRIPE_BYTES) {
    first = mixLane(first, load<u64>(position));
    second = mixLane(second, load<u64>(position, 8));
    third = mixLane(third, load<u64>(position, 16));
    fourth = mixLane(fourth, load<u64>(position, 24));
  }
  store<u64>(state, first);
  store<u64>(state, second, 8);
  store<u64>(state, third, 16);
  store<u64>(state, fourth, 24);
  return position;
}

export function xxh64Reset(state: usize): void {
  store<u64>(state, PRIME_1 + PRIME_2);
  store<u64>(state, PRIME_2, 8);
  store<u64>(state, 0, 16);
  store<u64>(state, 0 - PRIME_1, 24);
  store<u64>(state, 0, TOTAL_LENGTH);
}

export function xxh64Update(state: usize, start: usize, byteCount: usize): void {
  const pending = state + PENDING_BYTES;
  const lengthBefore = load<u64>(state, TOTAL_LENGTH);
  const pendingCount = usize(lengthBefore) % STRIPE_BYTES;
  const end = start + byteCount;
  let position = start;
  store<u64>(state, lengthBefore + u64(byteCount), TOTAL_LENGTH);
  if (pendingCount > 0) {
    const topUp = min(STRIPE_BYTES - pendingCount, byteCount);
    memory.copy(pending + pendingCount, position, topUp);
    if (pendingCount + topUp < STRIPE_BYTES) return;
    consumeStripes(state, pending, pending + STRIPE_BYTES);
    position += topUp;
  }
  position = consumeStripes(state, position, end);
  memory.copy(pending, position, end - position);
}

/** 32 bits of the hash, from `lowestBit` up. JavaScript receives them signed. */
export function xxh64DigestFrom(state: usize, lowestBit: u32): u32 {
  const length = load<u64>(state, TOTAL_LENGTH);
  let hash = PRIME_5;
  if (length >= u64(STRIPE_BYTES)) {
    hash = rotl<u64>(load<u64>(state), 1) + rotl<u64>(load<u64>(state, 8), 7);
    hash += rotl<u64>(load<u64>(state, 16), 12) + rotl<u64>(load<u64>(state, 24), 18);
    for (let lane: usize = 0; lane < STRIPE_BYTES; lane += 8) {
      hash = (hash ^ mixLane(0, load<u64>(state + lane))) * PRIME_1 + PRIME_4;
    }
  }
  hash += length;

  let position = state + PENDING_BYTES;
  const end = position + (usize(length) % STRIPE_BYTES);
  for (; position + 8 <= end; position += 8) {
    hash = rotl<u64>(hash ^ mixLane(0, load<u64>(position)), 27) * PRIME_1 + PRIME_4;
  }
  if (position + 4 <= end) {
    hash = rotl<u64>(hash ^ (u64(load<u32>(position)) * PRIME_1), 23) * PRIME_2 + PRIME_3;
    position += 4;
  }
  for (; position < end; position++)
    hash = rotl<u64>(hash ^ (u64(load<u8>(position)) * PRIME_5), 11) * PRIME_1;

  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return u32((hash ^ (hash >> 32)) >> u64(lowestBit));
}

/** The low 32 bits, which is all that zstd stores. */
export function xxh64DigestLow(state: usize): u32 {
  return xxh64DigestFrom(state, 0);
}
