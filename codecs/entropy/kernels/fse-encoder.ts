/**
 * FSE encoding, RFC 8878 §4.1, which runs the decoder backwards. A state here is the decoder's plus the table size.
 * To encode a symbol that has n states, low bits are shed until the state lies in [n, 2n); what is left picks one of
 * that symbol's states.
 */
import { finishBackwardStream, startBits, writeBits } from './bit-writer.ts';
import { accuracyLogOf, shareOf, symbolCountOf } from './fse-distribution.ts';
import { FSE_STATES, FSE_TRANSITIONS, MAX_FSE_ACCURACY_LOG, MAX_SYMBOLS } from './layout.ts';

/** A byte for each state. */
const SYMBOL_OF_STATE = memory.data(1 << MAX_FSE_ACCURACY_LOG);
const SYMBOLS_IN_ORDER = memory.data((1 << MAX_FSE_ACCURACY_LOG) + 16);
/** A u16 for each symbol. */
const NEXT_SLOT = memory.data(2 * MAX_SYMBOLS, 2);

/** §4.1.1: rare symbols take the last states, and the others are scattered over the rest with a fixed stride. */
function spreadSymbols(table: usize): void {
  const size: u32 = 1 << accuracyLogOf(table);
  let commonStates: u32 = 0;
  let firstRareState = size;
  for (let symbol: u32 = 0, symbolCount = symbolCountOf(table); symbol < symbolCount; symbol++) {
    const share = shareOf(table, symbol);
    if (share < 0) {
      store<u8>(SYMBOL_OF_STATE + --firstRareState, symbol);
      continue;
    }
    // Fills 16 states a store, so most symbols need one round. The next symbol overwrites the excess.
    let filled = 0;
    do {
      v128.store(SYMBOLS_IN_ORDER + commonStates + filled, i8x16.splat(i8(symbol)));
      filled += 16;
    } while (filled < share);
    commonStates += share;
  }
  const stride = (size >> 1) + (size >> 3) + 3;
  for (let index: u32 = 0, state: u32 = 0; index < commonStates; state = (state + stride) & (size - 1)) {
    if (state < firstRareState) store<u8>(SYMBOL_OF_STATE + state, load<u8>(SYMBOLS_IN_ORDER + index++));
  }
}

/**
 * Completes a table whose distribution is set. A symbol's transition is a number that, added to a state, has the
 * count of bits to shed in its high half; and what to add to the rest of the state to find its slot.
 */
export function buildFseTable(table: usize): void {
  const accuracyLog = accuracyLogOf(table);
  let slot = 0;
  for (let symbol: u32 = 0, symbolCount = symbolCountOf(table); symbol < symbolCount; symbol++) {
    const states = abs(shareOf(table, symbol));
    const mostBits = i32(accuracyLog) - (31 - clz(states | 1));
    store<i32>(table + (symbol << 3), (mostBits << 16) - (states << mostBits), FSE_TRANSITIONS);
    store<i32>(table + (symbol << 3), slot - states, FSE_TRANSITIONS + 4);
    store<u16>(NEXT_SLOT + (symbol << 1), slot);
    slot += states;
  }
  spreadSymbols(table);
  for (let state: u32 = 0, size: u32 = 1 << accuracyLog; state < size; state++) {
    const counter = NEXT_SLOT + (u32(load<u8>(SYMBOL_OF_STATE + state)) << 1);
    const next = u32(load<u16>(counter));
    store<u16>(counter, next + 1);
    store<u16>(table + (next << 1), size + state, FSE_STATES);
  }
}

/** How many low bits of `state` are written before `symbol` is entered. */
// @inline
export function bitsToShed(table: usize, state: u32, symbol: u32): u32 {
  // The sum borrows from its high half just when the state sheds one bit fewer, which saves a comparison.
  return (state + load<u32>(table + (symbol << 3), FSE_TRANSITIONS)) >> 16;
}

/** The state after `symbol`, from what is left of the one before. */
// @inline
export function enterSymbol(table: usize, shedState: u32, symbol: u32): u32 {
  const slot = shedState + load<u32>(table + (symbol << 3), FSE_TRANSITIONS + 4);
  return load<u16>(table + (slot << 1), FSE_STATES);
}

/** The state to start from, for the symbol that is decoded last: the one after which a decoder reads the most bits. */
export function firstFseState(table: usize, symbol: u32): u32 {
  return enterSymbol(table, abs(shareOf(table, symbol)), symbol);
}

/** Encodes one symbol through the shared bit writer, and returns the new state. */
// @inline
export function writeFseSymbol(table: usize, state: u32, symbol: u32): u32 {
  const bitCount = bitsToShed(table, state, symbol);
  writeBits(state, bitCount);
  return enterSymbol(table, state >> bitCount, symbol);
}

/** Writes the state that a decoder starts from. */
export function writeFseState(table: usize, state: u32): void {
  writeBits(state, accuracyLogOf(table));
}

/**
 * A stream of at least two symbols, a byte each, in which two states take turns, the first on the even positions.
 * §4.2.1.2. Returns where it ends.
 */
export function writeInterleavedFse(output: usize, table: usize, symbols: usize, symbolCount: u32): usize {
  startBits(output);
  let waiting = firstFseState(table, load<u8>(symbols + symbolCount - 1));
  let latest = firstFseState(table, load<u8>(symbols + symbolCount - 2));
  for (let index = i32(symbolCount) - 3; index >= 0; index--) {
    const next = writeFseSymbol(table, waiting, load<u8>(symbols + index));
    waiting = latest;
    latest = next;
  }
  writeFseState(table, waiting);
  writeFseState(table, latest);
  return finishBackwardStream();
}
