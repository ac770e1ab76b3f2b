/**
 * Writes bits lowest first, one stream at a time, for the short streams. Hot loops keep the same three values in
 * locals and hand them over with `resumeBits`. Every write stores 8 bytes, so the output needs that much slack.
 */
export let position: usize = 0;
export let pending: u64 = 0;
export let pendingBits: u32 = 0;

// @inline
export function resumeBits(output: usize, bits: u64, bitCount: u32): void {
  position = output;
  pending = bits;
  pendingBits = bitCount;
}

// @inline
export function startBits(output: usize): void {
  resumeBits(output, 0, 0);
}

/** Writes the low `bitCount` bits of `value`, at most 32. */
// @inline
export function writeBits(value: u32, bitCount: u32): void {
  const bits = pending | ((u64(value) & ((u64(1) << bitCount) - 1)) << pendingBits);
  const total = pendingBits + bitCount;
  // Always stores, and moves on by the whole bytes (`total & 56` bits), so no branch asks whether the word is full.
  store<u64>(position, bits);
  resumeBits(position + (total >> 3), bits >> (total & 56), total & 7);
}

/** Pads with zeros to a whole byte, and returns where the stream ends. */
// @inline
export function finishBits(): usize {
  return position + usize(pendingBits > 0);
}

/** Ends a stream that is read backwards: a set bit tells the reader where the padding stops. RFC 8878 §4.1. */
export function finishBackwardStream(): usize {
  writeBits(1, 1);
  return finishBits();
}
