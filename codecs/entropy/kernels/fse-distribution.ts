/** Shares out the states of an FSE table among symbols, prices the result and describes it. RFC 8878 §4.1.1. */
import { finishBits, startBits, writeBits } from './bit-writer.ts';
import { countOf } from './histogram.ts';
import { FSE_ACCURACY_LOG, FSE_SHARES, FSE_SYMBOL_COUNT } from './layout.ts';

const SMALLEST_ACCURACY_LOG = 5;
/** A symbol that earns less of a state than this is marked "less than one". */
const RARE_SHARE: f32 = 0.5;

// @inline
export function accuracyLogOf(table: usize): u32 {
  return load<u32>(table, FSE_ACCURACY_LOG);
}

// @inline
export function symbolCountOf(table: usize): u32 {
  return load<u32>(table, FSE_SYMBOL_COUNT);
}

// @inline
export function shareOf(table: usize, symbol: u32): i32 {
  return load<i16>(table + (symbol << 1), FSE_SHARES);
}

// @inline
function setShare(table: usize, symbol: u32, share: i32): void {
  store<i16>(table + (symbol << 1), share, FSE_SHARES);
}

/** Within 0.001, from the float's exponent and a polynomial in its mantissa. */
// @inline
function approximateLog2(value: u32): f32 {
  const bits = reinterpret<i32>(f32(i32(value)));
  const fraction = reinterpret<f32>((bits & 0x7fffff) | 0x3f800000) - 1;
  const curve: f32 = 1.438 + fraction * (-0.6747 + fraction * (0.3179 - fraction * 0.0812));
  return f32((bits >> 23) - 127) + fraction * curve;
}

/** About one state for every four to eight symbols coded: a finer table costs more to describe than it saves. */
export function chooseAccuracyLog(total: u32, distinctSymbols: u32, maxAccuracyLog: i32): u32 {
  const forTotal = 29 - i32(clz(total));
  const forSymbols = 32 - i32(clz(distinctSymbols + (distinctSymbols >> 1)));
  return min(max(max(forTotal, forSymbols), SMALLEST_ACCURACY_LOG), maxAccuracyLog);
}

/** Gives a state to the symbol that gains most (`change` 1), or takes one from the one that loses least (-1). */
function moveOneState(table: usize, histogram: usize, symbolCount: u32, change: i32): void {
  let best: u32 = 0;
  let bestGain = f32.NEGATIVE_INFINITY;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const share = shareOf(table, symbol);
    if (min(share, share + change) < 1) continue;
    const gain = (f32(change) * f32(countOf(histogram, symbol))) / (f32(share) + f32(change) / 2);
    if (gain > bestGain) {
      bestGain = gain;
      best = symbol;
    }
  }
  setShare(table, best, shareOf(table, best) + change);
}

/** Sets a table's distribution from counts that add up to `total`. There must be a state for each symbol that occurs. */
export function normalizeCounts(
  table: usize,
  histogram: usize,
  symbolCount: u32,
  total: u32,
  accuracyLog: u32,
): void {
  store<u32>(table, accuracyLog, FSE_ACCURACY_LOG);
  store<u32>(table, symbolCount, FSE_SYMBOL_COUNT);
  let spareStates: i32 = 1 << accuracyLog;
  const statesPerCount = f32(spareStates) / f32(total);
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const count = i32(countOf(histogram, symbol));
    const earned = f32(count) * statesPerCount;
    // -1 for a rare symbol and 0 for an absent one, without a branch on counts that follow no pattern.
    const share = select<i32>(-i32(count > 0), i32(earned + 0.5), earned < RARE_SHARE);
    setShare(table, symbol, share);
    spareStates -= abs(share);
  }
  for (; spareStates > 0; spareStates--) moveOneState(table, histogram, symbolCount, 1);
  for (; spareStates < 0; spareStates++) moveOneState(table, histogram, symbolCount, -1);
}

/** The distribution with one state, in which `symbol` costs no bits. */
export function setSingleSymbol(table: usize, symbol: u32): void {
  store<u32>(table, 0, FSE_ACCURACY_LOG);
  store<u32>(table, symbol + 1, FSE_SYMBOL_COUNT);
  memory.fill(table + FSE_SHARES, 0, symbol << 1);
  setShare(table, symbol, 1);
}

/** About how many bits the counted symbols take in this distribution; infinite if one of them has no state. */
export function fseCostBits(table: usize, histogram: usize, symbolCount: u32): f32 {
  if (symbolCount > symbolCountOf(table)) return f32.POSITIVE_INFINITY;
  const accuracyLog = f32(accuracyLogOf(table));
  let bits: f32 = 0;
  let lacksState: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const count = countOf(histogram, symbol);
    const states = abs(shareOf(table, symbol));
    bits += f32(i32(count)) * (accuracyLog - approximateLog2(states));
    // Gathered without a branch, and tested once after the loop.
    lacksState |= select<u32>(0, count, states != 0);
  }
  return lacksState ? f32.POSITIVE_INFINITY : bits;
}

/** Writes the FSE table description, and returns where it ends. */
export function writeDistribution(output: usize, table: usize): usize {
  startBits(output);
  writeBits(accuracyLogOf(table) - SMALLEST_ACCURACY_LOG, 4);
  let statesLeft: i32 = 1 << accuracyLogOf(table);
  for (let symbol: u32 = 0; statesLeft > 0;) {
    const share = shareOf(table, symbol++);
    // The value runs from 0 to statesLeft + 1. The codes that this leaves unused let small values drop a bit.
    const value = share + 1;
    const bitCount = 32 - clz(statesLeft + 1);
    const shortValues = (1 << bitCount) - (statesLeft + 2);
    const isHigh = value >= 1 << (bitCount - 1);
    // All three ranges of values share one write, so that none needs a branch.
    writeBits(value + select<i32>(shortValues, 0, isHigh), bitCount - i32(value < shortValues));
    statesLeft -= abs(share);
    if (share != 0) continue;
    let moreZeros = 0;
    for (; shareOf(table, symbol) == 0; symbol++) moreZeros++;
    for (; moreZeros >= 3; moreZeros -= 3) writeBits(3, 2);
    writeBits(moreZeros, 2);
  }
  return finishBits();
}
