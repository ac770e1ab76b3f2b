/**
 * Move-to-front and zero runs. Only a byte that differs from the one before it moves anything, so those are found 64 at
 * a time, and the gaps between them are the runs.
 */
import { GROUP_SYMBOLS } from '../../kernels/layout.ts';
import { FRONT_BYTES, moveFromDepth, moveWithinFront, openList } from '../../kernels/vectors.ts';
import { FILLER_SYMBOL, LAST_COLUMN, MOVE_TO_FRONT_LIST, SYMBOLS } from './layout.ts';

const NIBBLE_DIGITS = 4;
/** Multiplying by the first and masking with the second puts each bit of a nibble in a u16 of its own. */
const NIBBLE_SPREADER: u64 = 0x0000200040008001;
const DIGIT_MASK: u64 = 0x0001000100010001;

/** A run's digits, lowest first, are the bits of its length plus one, without the highest: RUNA for 0, RUNB for 1. */
// @inline
function writeRun(target: usize, lengthPlusOne: u32): usize {
  const end = target + ((31 - clz(lengthPlusOne)) << 1);
  // Writes four digits even for an empty run, so that short runs take no branch. `end` keeps those that count.
  let digits = lengthPlusOne;
  let address = target;
  do {
    store<u64>(address, (u64(digits & 15) * NIBBLE_SPREADER) & DIGIT_MASK);
    digits >>= NIBBLE_DIGITS;
    address += 2 * NIBBLE_DIGITS;
  } while (address < end);
  return end;
}

// @inline
function changesAt(address: usize): u64 {
  return u64(i8x16.bitmask(i8x16.ne(v128.load(address), v128.load(address - 1))));
}

// @inline
function findInDepth(wanted: v128): u32 {
  let place: u32 = 0;
  let hits: u32;
  do {
    place += 16;
    hits = i8x16.bitmask(i8x16.eq(v128.load(place, MOVE_TO_FRONT_LIST), wanted));
  } while (hits == 0);
  return place + ctz(hits);
}

/** Turns LAST_COLUMN into SYMBOLS and returns their number. The list must hold the block's byte values, in order. */
export function makeSymbols(length: u32, endSymbol: u32): u32 {
  let front = openList(MOVE_TO_FRONT_LIST);
  const end: usize = LAST_COLUMN + length;
  let lastChange: usize = LAST_COLUMN - 1;
  // Sentinels on both sides of the column spare the loop a first and a last case.
  store<u8>(lastChange, load<u8>(MOVE_TO_FRONT_LIST));
  memory.fill(end, load<u8>(end - 1), 64);
  let target: usize = SYMBOLS;
  for (let batch: usize = LAST_COLUMN; batch < end; batch += 64) {
    let changes =
      changesAt(batch) |
      (changesAt(batch + 16) << 16) |
      (changesAt(batch + 32) << 32) |
      (changesAt(batch + 48) << 48);
    for (; changes != 0; changes &= changes - 1) {
      const change = batch + usize(ctz(changes));
      target = writeRun(target, u32(change - lastChange));
      lastChange = change;
      const wanted = v128.load8_splat(change);
      // Searches the whole front in one comparison. With no hit, `ctz` gives 32.
      let place = u32(ctz(i8x16.bitmask(i8x16.eq(front, wanted))));
      if (place < FRONT_BYTES) {
        front = moveWithinFront(front, place);
      } else {
        place = findInDepth(wanted);
        front = moveFromDepth(front, MOVE_TO_FRONT_LIST, place);
      }
      store<u16>(target, place + 1);
      target += 2;
    }
  }
  target = writeRun(target, u32(end - lastChange));
  store<u16>(target, endSymbol);
  for (let filler = 1; filler < GROUP_SYMBOLS; filler++) store<u16>(target + (filler << 1), FILLER_SYMBOL);
  return (u32(target - SYMBOLS) >> 1) + 1;
}
