import {
  FSE_ACCURACY_LOG,
  FSE_COUNTS,
  FSE_SPREAD,
  FSE_TEMPLATES,
  STATE_ALL_BITS,
  STATE_BYTES,
  STATE_EXTRA_BITS,
  STATE_NEXT_BASELINE,
  STATE_NEXT_BITS,
  STATE_NEXT_MASK,
  STATE_SHIFT,
} from './layout.ts';

/** Gives each state a symbol, RFC 8878 §4.1.1, and turns every count of -1 into 1. */
function spreadSymbols(symbolCount: i32, stateCount: i32): void {
  let lastOrdinaryState = stateCount - 1;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (load<i16>(symbol << 1, FSE_COUNTS) < 0) store<u8>(lastOrdinaryState--, symbol, FSE_SPREAD);
  }
  const step = (stateCount >> 1) + (stateCount >> 3) + 3;
  let state = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const count = i32(load<i16>(symbol << 1, FSE_COUNTS));
    if (count < 0) store<i16>(symbol << 1, 1, FSE_COUNTS);
    for (let placed = 0; placed < count; placed++) {
      store<u8>(state, symbol, FSE_SPREAD);
      do state = (state + step) & (stateCount - 1);
      while (state > lastOrdinaryState);
    }
  }
}

/** Builds a decoding table from FSE_COUNTS, which the caller has checked to add up to the number of states. */
export function buildFseTable(table: usize, symbolCount: i32, accuracyLog: i32): void {
  const stateCount = 1 << accuracyLog;
  store<i32>(table, accuracyLog, FSE_ACCURACY_LOG);
  spreadSymbols(symbolCount, stateCount);
  for (let state = 0; state < stateCount; state++) {
    const symbol = i32(load<u8>(state, FSE_SPREAD));
    // A symbol with n states numbers them from n to 2n - 1; each reads the bits that scale its number to the table.
    const rank = i32(load<u16>(symbol << 1, FSE_COUNTS));
    store<u16>(symbol << 1, rank + 1, FSE_COUNTS);
    const bitCount = accuracyLog - 31 + clz(rank);
    const entry = table + state * STATE_BYTES;
    // One vector copies all that the symbol's states have in common.
    v128.store(entry, v128.load(table + symbol * STATE_BYTES, FSE_TEMPLATES));
    // Baseline and mask are scaled to byte offsets here, so that the decoding loop need not scale a state.
    store<u16>(entry, ((rank << bitCount) - stateCount) << STATE_SHIFT, STATE_NEXT_BASELINE);
    store<u16>(entry, (STATE_BYTES << bitCount) - STATE_BYTES, STATE_NEXT_MASK);
    store<u8>(entry, bitCount, STATE_NEXT_BITS);
    // Added up here, so that the decoding loop finds a sequence's size with three loads.
    store<u8>(
      entry,
      bitCount + load<u8>(table + symbol * STATE_BYTES, FSE_TEMPLATES + STATE_EXTRA_BITS),
      STATE_ALL_BITS,
    );
  }
}
