/** What the optimal parser takes each token to cost, in 1/64 bit, shifted up so that a length fits below. */
import { countOf } from '../../../../entropy/kernels/histogram.ts';
import { codeLengthOf } from '../../../../entropy/kernels/huffman-code.ts';
import { approximateLog2s } from '../../../../entropy/kernels/logarithm.ts';
import { MAX_CODE_BITS } from '../../kernels/layout.ts';
import { DISTANCE_CODE_OFFSET } from './codes.ts';
import { DISTANCE_COUNTS, LITERAL_COUNTS } from './layout.ts';
import {
  DISTANCE_COUNTS_OFFSET,
  DISTANCE_SYMBOL_COUNT,
  distanceExtraBits,
  HEAD_COUNT,
  LITERAL_SYMBOL_COUNT,
  literalExtraBits,
  bytesOfHead,
  symbolOfHead,
} from './tokens.ts';

export const LENGTH_BITS = 9;
export const LENGTH_MASK = (1 << LENGTH_BITS) - 1;
const UNITS_PER_BIT: f32 = 64;

/** An i32 for each head, with the bytes that it makes in the low bits. Vector loads pass the end. */
export const HEAD_PRICES = memory.data(4 * HEAD_COUNT + 64, 16);
/** An i32 for each distance slot. */
export const SLOT_PRICES = memory.data(4 * DISTANCE_COUNTS, 16);
/** An f32 for each symbol of both alphabets. */
const LITERAL_BITS = memory.data(4 * LITERAL_COUNTS, 16);
const DISTANCE_BITS = memory.data(4 * DISTANCE_COUNTS, 16);

// @inline
function priceOf(symbolBits: usize, symbol: u32, extraBits: u32): i32 {
  return i32((load<f32>(symbolBits + 4 * symbol) + f32(extraBits)) * UNITS_PER_BIT) << LENGTH_BITS;
}

function tabulatePrices(): void {
  for (let head: u32 = 0; head < HEAD_COUNT; head++) {
    const symbol = symbolOfHead(head);
    store<i32>(
      HEAD_PRICES + 4 * head,
      priceOf(LITERAL_BITS, symbol, literalExtraBits(symbol)) | bytesOfHead(head),
    );
  }
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOL_COUNT; symbol++) {
    store<i32>(SLOT_PRICES + 4 * (symbol + 1), priceOf(DISTANCE_BITS, symbol, distanceExtraBits(symbol)));
  }
}

function findEntropies(symbolBits: usize, counts: usize, symbolCount: u32, overshoot: f32): void {
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) total += countOf(counts, symbol);
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    // A symbol that did not occur counts as half, so that it may yet be taken up.
    const odds = f32(max(total, symbolCount)) / max<f32>(f32(countOf(counts, symbol)), 0.5);
    const entropy = f32x4.extract_lane(approximateLog2s(f32x4.splat(odds)), 0);
    const bits = entropy + overshoot * (entropy - load<f32>(symbolBits + 4 * symbol));
    store<f32>(symbolBits + 4 * symbol, min<f32>(max<f32>(bits, 1), f32(MAX_CODE_BITS)));
  }
}

/**
 * Fractions of a bit let the parse drift towards a better code, where whole code lengths would hold it in place. It
 * drifts the same way pass after pass, so each price goes on by `overshoot` times its change, which saves passes.
 */
export function priceByCounts(counts: usize, overshoot: f32): void {
  findEntropies(LITERAL_BITS, counts, LITERAL_SYMBOL_COUNT, overshoot);
  findEntropies(DISTANCE_BITS, counts + DISTANCE_COUNTS_OFFSET, DISTANCE_SYMBOL_COUNT, overshoot);
  tabulatePrices();
}

function copyLengths(symbolBits: usize, code: usize, symbolCount: u32): void {
  let longest: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++)
    longest = max(longest, codeLengthOf(code, symbol));
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const length = codeLengthOf(code, symbol);
    store<f32>(symbolBits + 4 * symbol, f32(length ? length : longest + 2));
  }
}

export function priceByCodes(codes: usize): void {
  copyLengths(LITERAL_BITS, codes, LITERAL_SYMBOL_COUNT);
  copyLengths(DISTANCE_BITS, codes + DISTANCE_CODE_OFFSET, DISTANCE_SYMBOL_COUNT);
  tabulatePrices();
}
