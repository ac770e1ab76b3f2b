import { RUN_B } from '../../kernels/layout.ts';
import { FRONT_BYTES, moveFromDepth, moveWithinFront, openList } from '../../kernels/vectors.ts';
import { BYTE_COUNTS, LAST_COLUMN, MOVE_TO_FRONT_LIST, SYMBOLS } from './layout.ts';

/**
 * Undoes the zero runs and the move-to-front, filling LAST_COLUMN and BYTE_COUNTS. Returns the length of the column, or
 * the complement of the index of the symbol that takes it past `mostBytes`.
 *
 * Runs and moves alternate unpredictably, so both take one path: a run digit moves place 0 and writes its weight in
 * bytes, and a move writes one byte.
 */
export function makeLastColumn(symbolCount: u32, mostBytes: u32): i32 {
  memory.fill(BYTE_COUNTS, 0, 4 * 256);
  let front = openList(MOVE_TO_FRONT_LIST);
  let length: u32 = 0;
  let digitIndex: u32 = 0;
  for (let index: u32 = 0; index < symbolCount; index++) {
    const symbol = u32(load<u16>(index << 1, SYMBOLS));
    // All ones for a run digit, whose difference is negative, and 0 for a move. The masks below stand for branches.
    const runMask = u32(i32(symbol - RUN_B - 1) >> 31);
    const place = (symbol - 1) & ~runMask;
    const byteCount = u32(1) << ((digitIndex + symbol) & runMask);
    digitIndex = (digitIndex + 1) & runMask;
    if (place < FRONT_BYTES) front = moveWithinFront(front, place);
    else front = moveFromDepth(front, MOVE_TO_FRONT_LIST, place);

    const end = length + byteCount;
    if (end > mostBytes) return ~index;
    const byte = u32(i8x16.extract_lane_u(front, 0));
    store<u32>(byte << 2, load<u32>(byte << 2, BYTE_COUNTS) + byteCount, BYTE_COUNTS);
    const repeated = i8x16.splat(i8(byte));
    // Writes 32 bytes whatever the count, so that the loop, whose end would be mispredicted, is rarely entered.
    v128.store(length, repeated, LAST_COLUMN);
    v128.store(length, repeated, LAST_COLUMN + 16);
    for (length += 32; length < end; length += 16) v128.store(length, repeated, LAST_COLUMN);
    length = end;
  }
  return length;
}
