/** The copies of Snappy and LZO. Both may write up to 32 bytes too many. */

/** The source must lie after the target, or at least 16 bytes before it. */
// @inline
export function copyWide(target: usize, from: usize, byteCount: usize): void {
  // Copying too much saves a loop over the last bytes, and a short copy then takes a single round.
  let copied: usize = 0;
  do {
    v128.store(target + copied, v128.load(from + copied));
    v128.store(target + copied, v128.load(from + copied, 16), 16);
    copied += 32;
  } while (copied < byteCount);
}

/** A match that overlaps itself is copied onto its own end, doubling the distance, until wide copies are safe. */
// @inline
export function copyBack(target: usize, distance: usize, byteCount: usize): void {
  const from = target - distance;
  const end = target + byteCount;
  let cursor = target;
  for (; cursor - from < 16; cursor += cursor - from) {
    v128.store(cursor, v128.load(from));
    if (cursor + (cursor - from) >= end) return;
  }
  copyWide(cursor, from, end - cursor);
}
