/**
 * The Burrows-Wheeler transform. It sorts rotations, where a suffix sort is what can be had in linear time. The two
 * agree on the least rotation of the block: a suffix that runs out would go on with the least rotation of all, so
 * ranking it first is right.
 */
import { BLOCK, BYTE_COUNTS, LAST_COLUMN, SORT_SCRATCH, SUFFIXES } from './layout.ts';
import { commonBytes, POSITION_MASK, sortSuffixes } from './suffix-sort.ts';

/** Every start below `rival`, other than `best`, is known to lose. A duel of `n` bytes rules out `n` more. */
function leastRotation(length: u32): u32 {
  let best: u32 = 0;
  let rival: u32 = 1;
  while (rival < length) {
    // Passes 16 starts at a time while their first byte loses. The extra bit below makes `ctz` stop at 16.
    const contenders = i8x16.bitmask(i8x16.le_u(v128.load(rival, BLOCK), v128.load8_splat(best, BLOCK)));
    rival += ctz(contenders | 0x10000);
    if (contenders == 0 || rival >= length) continue;
    const common = commonBytes(BLOCK + best, BLOCK + rival, length);
    if (common >= length) break;
    if (load<u8>(best + common, BLOCK) < load<u8>(rival + common, BLOCK)) {
      rival += common + 1;
    } else {
      best = max(best + common + 1, rival);
      rival = best + 1;
    }
  }
  return best;
}

function gatherLastColumn(text: usize, length: u32, originalStart: u32): u32 {
  // The last byte is copied before the first, so that position 0 needs no test for wrapping round.
  const shifted = text - 1;
  store<u8>(shifted, load<u8>(shifted + length));
  let origin: u32 = 0;
  for (let row: u32 = 0; row < length; row++) {
    const position = load<u32>(row << 2, SUFFIXES) & POSITION_MASK;
    store<u8>(row, load<u8>(shifted + position), LAST_COLUMN);
    if (position == originalStart) origin = row;
  }
  return origin;
}

/** Fills LAST_COLUMN and BYTE_COUNTS from BLOCK, and returns the row at which the block itself is sorted. */
export function sortBlock(length: u32): u32 {
  // With the block written twice, every rotation is a plain range and no index wraps.
  memory.copy(BLOCK + length, BLOCK, length);
  const rotation = leastRotation(length);
  sortSuffixes<u8>(BLOCK + rotation, length, 256, SORT_SCRATCH);
  memory.copy(BYTE_COUNTS, SORT_SCRATCH, 4 * 256);
  return gatherLastColumn(BLOCK + rotation, length, (length - rotation) % length);
}
