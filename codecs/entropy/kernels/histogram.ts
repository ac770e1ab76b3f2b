import { HISTOGRAM_BYTES, MAX_SYMBOLS } from './layout.ts';

/** Neighbouring bytes count in different lanes, so that a run does not wait on one counter. */
const LANES = memory.data(4 * HISTOGRAM_BYTES, 16);
/** Below this, clearing and adding up the lanes costs more than they save. */
const FEWEST_BYTES_FOR_LANES: usize = 1024;

// @inline
export function countOf(histogram: usize, symbol: u32): u32 {
  return load<u32>(histogram + (symbol << 2));
}

// @inline
export function countSymbol(histogram: usize, symbol: u32): void {
  store<u32>(histogram + (symbol << 2), countOf(histogram, symbol) + 1);
}

/** One more than the largest symbol below `limit` that occurs. */
export function usedSymbolCount(histogram: usize, limit: u32): u32 {
  let symbolCount = limit;
  while (symbolCount > 0 && countOf(histogram, symbolCount - 1) == 0) symbolCount--;
  return symbolCount;
}

// @inline
function countInLane(lane: usize, byte: u32): void {
  countSymbol(LANES + lane * HISTOGRAM_BYTES, byte);
}

/** Fills `histogram`, and returns one more than the largest byte. */
export function countBytes(histogram: usize, start: usize, end: usize): u32 {
  let position = start;
  if (end - start < FEWEST_BYTES_FOR_LANES) {
    memory.fill(histogram, 0, HISTOGRAM_BYTES);
  } else {
    memory.fill(LANES, 0, 4 * HISTOGRAM_BYTES);
    for (; position + 8 <= end; position += 8) {
      countInLane(0, load<u8>(position, 0));
      countInLane(1, load<u8>(position, 1));
      countInLane(2, load<u8>(position, 2));
      countInLane(3, load<u8>(position, 3));
      countInLane(0, load<u8>(position, 4));
      countInLane(1, load<u8>(position, 5));
      countInLane(2, load<u8>(position, 6));
      countInLane(3, load<u8>(position, 7));
    }
    for (let slot: usize = 0; slot < usize(HISTOGRAM_BYTES); slot += 16) {
      const lanes = LANES + slot;
      const first = i32x4.add(v128.load(lanes), v128.load(lanes, HISTOGRAM_BYTES));
      const second = i32x4.add(v128.load(lanes, 2 * HISTOGRAM_BYTES), v128.load(lanes, 3 * HISTOGRAM_BYTES));
      v128.store(histogram + slot, i32x4.add(first, second));
    }
  }
  for (; position < end; position++) countSymbol(histogram, load<u8>(position));
  return usedSymbolCount(histogram, MAX_SYMBOLS);
}
