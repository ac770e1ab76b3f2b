/**
 * A hash table whose slots are rows of 8 to 64 tagged entries (see tagged-table.ts), newest first. A row of 16 is one
 * cache line. Entering a position shifts its row along by one, and a search compares the whole row at once, so neither
 * follows a pointer. `rowLog` is a constant wherever these functions are inlined.
 */
import { FINDER_HEADER_BYTES, FINDER_NEXT_POSITION } from './layout.ts';
import { entryFor, HASH_READ_BYTES, hashAt, multiplierFor, shiftFor, slotNumberOf } from './tagged-table.ts';

/** Loads that only serve to fetch memory end up here, so that the compiler keeps them. */
export const FETCH_SINK = memory.data(4, 4);

// @inline
export function rowOf(table: usize, hash: u32, rowLog: u32): usize {
  return table + FINDER_HEADER_BYTES + (slotNumberOf(hash) << (rowLog + 2));
}

/** Shifts eight entries along, bringing in the last lane of `carry`. Returns the next carry. */
// @inline
function shiftEight(entries: usize, carry: v128): v128 {
  const first = v128.load(entries);
  const second = v128.load(entries, 16);
  v128.store(entries, v128.shuffle<u32>(carry, first, 3, 4, 5, 6));
  v128.store(entries, v128.shuffle<u32>(first, second, 3, 4, 5, 6), 16);
  return second;
}

// @inline
export function enterInRow(table: usize, hash: u32, position: usize, rowLog: u32): void {
  const row = rowOf(table, hash, rowLog);
  let carry = shiftEight(row, i32x4.splat(entryFor(hash, position)));
  if (rowLog > 3) carry = shiftEight(row + 32, carry);
  if (rowLog > 4) {
    for (let offset: u32 = 64; offset < u32(4) << rowLog; offset += 32)
      carry = shiftEight(row + offset, carry);
  }
}

/** A 16-bit lane for each of eight entries, set if it lies from 1 to `reach` bytes before the entry after `previous`. */
// @inline
function eightInReach(entries: usize, previous: v128, reach: v128): v128 {
  // Each lane is a distance less one. 0 wraps and a wrong tag is far off, so one unsigned comparison tests all.
  const first = i32x4.sub(previous, v128.load(entries));
  const second = i32x4.sub(previous, v128.load(entries, 16));
  return i16x8.narrow_i32x4_s(i32x4.le_u(first, reach), i32x4.le_u(second, reach));
}

/** A bit for each entry that has the tag of `entry` and lies from 1 to `reach` bytes before it. `reach` is not 0. */
// @inline
export function candidatesInRow(row: usize, entry: u32, reach: usize, rowLog: u32): u64 {
  const previous = i32x4.splat(entry - 1);
  const most = i32x4.splat(i32(reach) - 1);
  const first = eightInReach(row, previous, most);
  const second = rowLog > 3 ? eightInReach(row + 32, previous, most) : i32x4.splat(0);
  // Narrowing the lanes to bytes lets one bitmask serve 16 entries.
  let candidates = u64(i8x16.bitmask(i8x16.narrow_i16x8_s(first, second)));
  if (rowLog > 4) {
    for (let index: u32 = 16; index < u32(1) << rowLog; index += 16) {
      const entries = row + (index << 2);
      const lanes = i8x16.narrow_i16x8_s(
        eightInReach(entries, previous, most),
        eightInReach(entries + 32, previous, most),
      );
      candidates |= u64(i8x16.bitmask(lanes)) << index;
    }
  }
  return candidates;
}

/** WebAssembly has no prefetch, but loads that nothing waits for overlap, so many rows arrive in the time of a few. */
// @inline
export function fetchRows(
  table: usize,
  start: usize,
  end: usize,
  multiplier: u64,
  shift: u64,
  rowLog: u32,
): void {
  let sink: u32 = 0;
  for (let position = start; position < end; position++) {
    const row = rowOf(table, hashAt(position, multiplier, shift), rowLog);
    sink ^= load<u32>(row);
    if (rowLog > 4) sink ^= load<u32>(row, 64);
    if (rowLog > 5) sink ^= load<u32>(row, 128) ^ load<u32>(row, 192);
  }
  store<u32>(FETCH_SINK, sink);
}

/** Enters every position of some history. The table has 2^`hashLog` entries. */
export function fillRowTable(
  table: usize,
  hashLog: u32,
  rowLog: u32,
  hashedBytes: u32,
  start: usize,
  end: usize,
): void {
  const multiplier = multiplierFor(hashedBytes);
  const shift = shiftFor(hashLog - rowLog);
  let position = start;
  for (; position + HASH_READ_BYTES <= end; position++) {
    enterInRow(table, hashAt(position, multiplier, shift), position, rowLog);
  }
  store<u32>(table, position, FINDER_NEXT_POSITION);
}

/** Copies back from `snapshot`, an earlier copy of the table, every row that was entered in since, up to `end`. */
export function undoRowTable(
  table: usize,
  snapshot: usize,
  hashLog: u32,
  rowLog: u32,
  hashedBytes: u32,
  start: usize,
  end: usize,
): void {
  const multiplier = multiplierFor(hashedBytes);
  const shift = shiftFor(hashLog - rowLog);
  for (let position = start - HASH_READ_BYTES; position < end; position++) {
    const row = rowOf(0, hashAt(position, multiplier, shift), rowLog);
    for (let offset = row; offset < row + (4 << rowLog); offset += 32) {
      v128.store(table + offset, v128.load(snapshot + offset));
      v128.store(table + offset, v128.load(snapshot + offset, 16), 16);
    }
  }
  memory.copy(table, snapshot, FINDER_HEADER_BYTES);
}
