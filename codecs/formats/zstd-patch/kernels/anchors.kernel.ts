/**
 * Marks anchors: the places where a rolling hash of the last 64 bytes is small. Equal content has its anchors in the same
 * places wherever it lies, and an edit disturbs only those just after it.
 */
import { ANCHOR_BYTES, BYTE_HASHES, PIECE } from './layout.ts';

const HASHED_BYTES: usize = 64;
const ODD_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

function fillByteHashes(): void {
  let state: u64 = 0;
  for (let byte: u32 = 0; byte < 256; byte++) {
    state = (rotl<u64>(state, 29) + byte + 1) * ODD_MULTIPLIER;
    store<u64>(byte << 3, state ^ (state >> 32), BYTE_HASHES);
  }
}

/** Each step shifts the older bytes up, so after 64 steps a byte has no effect. */
// @inline
function roll(hash: u64, position: usize): u64 {
  return (hash << 1) + load<u64>(u32(load<u8>(position, PIECE)) << 3, BYTE_HASHES);
}

/** Stores the anchors at `anchor`, and returns where they end. They are at least `leastGap` apart, which is 64 or more. */
export function findAnchors(byteCount: usize, spacingLog: u32, leastGap: usize, anchor: usize): usize {
  fillByteHashes();
  const limit = u64(1) << (64 - spacingLog);
  for (let position = leastGap; position <= byteCount; position += leastGap) {
    let hash: u64 = 0;
    for (let byte = position - HASHED_BYTES; byte < position; byte++) hash = roll(hash, byte);
    while (hash >= limit && position < byteCount) hash = roll(hash, position++);
    if (hash >= limit) break;
    store<u32>(anchor, position);
    store<u32>(anchor, u32((hash * ODD_MULTIPLIER) >> 32), 4);
    anchor += ANCHOR_BYTES;
  }
  return anchor;
}
