/**
 * A hash table that remembers one position for each hash. An entry is the position plus a tag, eight more bits of the
 * hash, times 2^24. Subtracting it from the entry for the current position gives their distance if the tags agree, and
 * otherwise a number that is off by a multiple of 2^24. So one comparison with the window size turns away nearly all
 * false candidates, without touching the window. A distance that passes is only a guess and must be checked: it may
 * be 0, reach before the window, or lead to other bytes.
 */

/** Hashing reads this many bytes, whatever the length hashed. */
export const HASH_READ_BYTES: usize = 8;

const TAG_BITS = 8;
const ODD_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** Multiplying by this drops all but the first `hashedBytes` of a word, so one loop serves every length. */
// @inline
export function multiplierFor(hashedBytes: u32): u64 {
  return ODD_MULTIPLIER << (64 - 8 * hashedBytes);
}

// @inline
export function shiftFor(hashLog: u32): u64 {
  return 64 - TAG_BITS - hashLog;
}

/** The slot number, with the tag below it. */
// @inline
export function hashAt(position: usize, multiplier: u64, shift: u64): u32 {
  return u32((load<u64>(position) * multiplier) >> shift);
}

// @inline
export function slotNumberOf(hash: u32): usize {
  return hash >> TAG_BITS;
}

// @inline
function slotOf(table: usize, hash: u32): usize {
  return table + (slotNumberOf(hash) << 2);
}

// @inline
export function entryFor(hash: u32, position: usize): u32 {
  return (hash << (32 - TAG_BITS)) + u32(position);
}

// @inline
export function remember(table: usize, hash: u32, position: usize): void {
  store<u32>(slotOf(table, hash), entryFor(hash, position));
}

/** Remembers `position`, and returns the distance to the position that it replaces. */
// @inline
export function exchange(table: usize, hash: u32, position: usize): usize {
  const slot = slotOf(table, hash);
  const entry = entryFor(hash, position);
  const distance = entry - load<u32>(slot);
  store<u32>(slot, entry);
  return distance;
}

/** Remembers every position of some history. */
export function fillTaggedTable(
  table: usize,
  hashLog: u32,
  hashedBytes: u32,
  start: usize,
  end: usize,
): void {
  const multiplier = multiplierFor(hashedBytes);
  const shift = shiftFor(hashLog);
  for (let position = start; position + HASH_READ_BYTES <= end; position++) {
    remember(table, hashAt(position, multiplier, shift), position);
  }
}

/** Copies back from `snapshot`, an earlier copy of the table, the slot of every position in [start, end). */
export function undoTaggedTable(
  table: usize,
  snapshot: usize,
  hashLog: u32,
  hashedBytes: u32,
  start: usize,
  end: usize,
): void {
  const multiplier = multiplierFor(hashedBytes);
  const shift = shiftFor(hashLog);
  for (let position = start; position < end; position++) {
    const hash = hashAt(position, multiplier, shift);
    store<u32>(slotOf(table, hash), load<u32>(slotOf(snapshot, hash)));
  }
}

/** Follows a window whose content has moved down by `shiftBytes`. */
export function slideTaggedTable(table: usize, tableBytes: usize, shiftBytes: u32): void {
  const shift = i32x4.splat(shiftBytes);
  for (let slot = table; slot < table + tableBytes; slot += 16)
    v128.store(slot, i32x4.sub(v128.load(slot), shift));
}
