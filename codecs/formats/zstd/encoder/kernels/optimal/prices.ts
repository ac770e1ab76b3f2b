/**
 * The price model: what each literal and each code is expected to cost, in 1/256 bit. Prices come from weights, which
 * are laid out like a tally but are floats, so that old evidence can fade.
 */
import { accuracyLogOf, shareOf, symbolCountOf } from '../../../../../entropy/kernels/fse-distribution.ts';
import { countBytes, countOf } from '../../../../../entropy/kernels/histogram.ts';
import { codeLengthOf } from '../../../../../entropy/kernels/huffman-code.ts';
import { MAX_SYMBOLS } from '../../../../../entropy/kernels/layout.ts';
import { approximateLog2s, sumOfLanes } from '../../../../../entropy/kernels/logarithm.ts';
import { MAX_HUFFMAN_BITS } from '../../../constants.ts';
import { codeTableOf } from '../entropy-state.ts';
import {
  ALPHABET_COUNT,
  CODE_TABLE_BYTES,
  FRAME_STATE,
  LITERAL_HISTOGRAM,
  LITERAL_LENGTH_ALPHABET,
  MATCH_LENGTH_ALPHABET,
  MAX_CODES,
  OFFSET_ALPHABET,
  PREDEFINED_TABLES,
  STATE_HAS_HUFFMAN_TABLE,
  STATE_HUFFMAN_TABLE,
  TALLY,
  TALLY_BYTES,
  TALLY_CODES,
} from '../layout.ts';
import { literalLengthEntry, matchLengthEntry } from '../sequence-coding.ts';

export const BIT_PRICE = 256;
/** Added to every weight, so that a symbol that has not been used yet can be. */
const UNSEEN_WEIGHT: f32 = 0.3;
const DEAREST_CODE_BITS: f32 = 10;
/** How many symbols' worth of evidence a first guess counts as. */
const GUESSED_LITERALS: f32 = 512;
const GUESSED_CODES: f32 = 48;
const INHERITED_CODES: f32 = 1024;
/** The most that a "free" offset costs: enough that a repeat offset is still preferred. */
const FREE_OFFSET_BITS = 4;

/** An i32 for each symbol, laid out like a tally. Extra bits are not included. */
const PRICES = memory.data(TALLY_BYTES, 16);
const SCRATCH_WEIGHTS = memory.data(TALLY_BYTES, 16);

/** Where a code's count, weight or price lies in its table. */
// @inline
export function codeSlotOf(alphabet: u32, code: u32): usize {
  return TALLY_CODES + ((alphabet * MAX_CODES + code) << 2);
}

// @inline
export function literalPrice(byte: u32): i32 {
  return load<i32>(PRICES + (byte << 2));
}

// @inline
function entryPrice(alphabet: u32, entry: u32): i32 {
  // The count of extra bits lies in the entry's second byte, where it is already a price.
  return load<i32>(PRICES + codeSlotOf(alphabet, entry & 0xff)) + (entry & 0xff00);
}

// @inline
export function literalLengthPrice(length: u32): i32 {
  return entryPrice(LITERAL_LENGTH_ALPHABET, literalLengthEntry(length));
}

// @inline
export function matchLengthPrice(length: u32): i32 {
  return entryPrice(MATCH_LENGTH_ALPHABET, matchLengthEntry(length));
}

// @inline
export function offsetPrice(offsetValue: u32): i32 {
  const code = 31 ^ clz(offsetValue);
  return load<i32>(PRICES + codeSlotOf(OFFSET_ALPHABET, code)) + code * BIT_PRICE;
}

function priceAlphabet(weights: usize, first: usize, symbolCount: u32, leastBits: f32, mostBits: f32): void {
  const end = first + (symbolCount << 2);
  const unseen = f32x4.splat(UNSEEN_WEIGHT);
  let totals = f32x4.splat(1);
  for (let slot = first; slot < end; slot += 16) totals = f32x4.add(totals, v128.load(weights + slot));
  const totalLog = approximateLog2s(f32x4.splat(sumOfLanes(totals)));
  for (let slot = first; slot < end; slot += 16) {
    let bits = f32x4.sub(totalLog, approximateLog2s(f32x4.add(v128.load(weights + slot), unseen)));
    // `pmin` and `pmax` are one instruction each on x86, where `min` and `max` need several to handle NaN.
    bits = f32x4.pmin(f32x4.pmax(bits, f32x4.splat(leastBits)), f32x4.splat(mostBits));
    v128.store(PRICES + slot, i32x4.trunc_sat_f32x4_s(f32x4.mul(bits, f32x4.splat(f32(BIT_PRICE)))));
  }
}

export function setPrices(weights: usize): void {
  priceAlphabet(weights, 0, MAX_SYMBOLS, 1, f32(MAX_HUFFMAN_BITS));
  for (let alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
    priceAlphabet(weights, codeSlotOf(alphabet, 0), MAX_CODES, 0, DEAREST_CODE_BITS);
  }
}

/** Prices each symbol as if the next parse were to use it as often as `TALLY` says. */
export function setPricesFromTally(): void {
  for (let slot: usize = 0; slot < usize(TALLY_BYTES); slot += 16) {
    v128.store(SCRATCH_WEIGHTS + slot, f32x4.convert_i32x4_s(v128.load(slot, TALLY)));
  }
  setPrices(SCRATCH_WEIGHTS);
}

/**
 * Prices under which a match costs next to nothing however far it reaches, and a literal costs what its byte's share
 * of [start, end) says. They show what a block gains from an offset that is dear once and then repeats for free.
 */
export function setPricesForFreeMatches(start: usize, end: usize): void {
  countBytes(LITERAL_HISTOGRAM, start, end);
  setPricesFromTally();
  memory.fill(PRICES + TALLY_CODES, 0, TALLY_BYTES - TALLY_CODES);
  for (let code = 0; code < MAX_CODES; code++) {
    store<i32>(PRICES + codeSlotOf(OFFSET_ALPHABET, code), (min(code, FREE_OFFSET_BITS) - code) * BIT_PRICE);
  }
}

// @inline
export function addWeight(slot: usize): void {
  store<f32>(slot, load<f32>(slot) + 1);
}

export function fadeWeights(weights: usize, factor: f32): void {
  // Weights stay above this, because arithmetic on denormal floats is very slow.
  const least = f32x4.splat(1e-6);
  for (let slot = weights; slot < weights + TALLY_BYTES; slot += 16) {
    v128.store(slot, f32x4.pmax(f32x4.mul(v128.load(slot), f32x4.splat(factor)), least));
  }
}

/** A first guess, from the tables that the frame starts with, or else from the bytes and the predefined tables. */
export function guessWeights(weights: usize, start: usize, end: usize): void {
  const hasHuffmanTable = load<u32>(FRAME_STATE, STATE_HAS_HUFFMAN_TABLE) != 0;
  countBytes(LITERAL_HISTOGRAM, start, end);
  for (let byte: u32 = 0; byte < u32(MAX_SYMBOLS); byte++) {
    let weight = f32(countOf(LITERAL_HISTOGRAM, byte)) * min<f32>(GUESSED_LITERALS / f32(end - start), 1);
    if (hasHuffmanTable) {
      const length = codeLengthOf(FRAME_STATE + STATE_HUFFMAN_TABLE, byte);
      weight = length ? f32(u32(1) << (MAX_HUFFMAN_BITS - length)) : 0;
    }
    store<f32>(weights + (byte << 2), weight);
  }
  for (let alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
    const isInherited = symbolCountOf(codeTableOf(FRAME_STATE, alphabet)) != 0;
    const table = isInherited
      ? codeTableOf(FRAME_STATE, alphabet)
      : PREDEFINED_TABLES + alphabet * CODE_TABLE_BYTES;
    const stateWeight =
      select<f32>(INHERITED_CODES, GUESSED_CODES, isInherited) / f32(u32(1) << accuracyLogOf(table));
    for (let code: u32 = 0; code < u32(MAX_CODES); code++) {
      const states = code < symbolCountOf(table) ? abs(shareOf(table, code)) : 0;
      store<f32>(weights + codeSlotOf(alphabet, code), f32(states) * stateWeight);
    }
  }
}
