/** Vector steps that both directions use. */

/**
 * The move-to-front list is 256 bytes at an aligned address. Its first 16 live in a register, the `front`, where one
 * shuffle moves any of them; those in memory are stale.
 */
export const FRONT_BYTES: u32 = 16;
/** For each place in the front, the shuffle that brings it to the head. */
const FRONT_MOVES = memory.data(FRONT_BYTES * FRONT_BYTES, 16);

/** Returns the front of a list. */
export function openList(list: usize): v128 {
  for (let place: u32 = 0; place < FRONT_BYTES; place++) {
    for (let lane: u32 = 0; lane < FRONT_BYTES; lane++) {
      store<u8>(FRONT_MOVES + place * FRONT_BYTES + lane, lane == 0 ? place : lane - u32(lane <= place));
    }
  }
  return v128.load(list);
}

// @inline
export function moveWithinFront(front: v128, place: u32): v128 {
  return i8x16.swizzle(front, v128.load(place << 4, FRONT_MOVES));
}

// @inline
function shiftIn(before: v128, bytes: v128): v128 {
  return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

/** Only whole aligned vectors are stored, so that the next move's loads are served straight from these stores. */
// @inline
export function moveFromDepth(front: v128, list: usize, place: u32): v128 {
  const moved = v128.load8_splat(list + place);
  const last = list + (place & ~15);
  let before = front;
  for (let address = list + FRONT_BYTES; address < last; address += 16) {
    const bytes = v128.load(address);
    v128.store(address, shiftIn(before, bytes));
    before = bytes;
  }
  const lastBytes = v128.load(last);
  // Moving place 0 changes nothing, so that shuffle lists the lanes in order.
  const staysPut = i8x16.gt_s(v128.load(FRONT_MOVES), i8x16.splat(i8(place & 15)));
  v128.store(last, v128.bitselect(lastBytes, shiftIn(before, lastBytes), staysPut));
  return shiftIn(moved, front);
}

/** A bit for each of 16 addresses at which four equal bytes start. */
// @inline
export function runStartsAt(address: usize): u32 {
  const bytes = v128.load(address);
  const pairs = v128.and(i8x16.eq(bytes, v128.load(address, 1)), i8x16.eq(bytes, v128.load(address, 2)));
  return i8x16.bitmask(v128.and(pairs, i8x16.eq(bytes, v128.load(address, 3))));
}

/** WebAssembly has no scalar byte swap. This reverses the low eight bytes. */
// @inline
export function swapLowBytes(bytes: v128): v128 {
  return i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
}
