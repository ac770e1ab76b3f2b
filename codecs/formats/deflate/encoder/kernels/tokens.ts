/**
 * What the parsers make: a u32 for each literal or match, laid out so that neither counting nor writing asks which.
 * Bits 0 to 8 are the head: the byte, or LENGTH_TO_HEAD plus the length. Bits 9 to 13 are the distance slot: 0 for a
 * literal, or else one more than the distance symbol. The top 16 bits are the distance less one. RFC 1951 §3.2.5.
 */
import { countSymbol } from '../../../../entropy/kernels/histogram.ts';
import { COUNTS_BYTES, LITERAL_COUNTS } from './layout.ts';

export const SHORTEST_MATCH: u32 = 3;
export const LONGEST_MATCH: u32 = 258;
export const END_OF_BLOCK: u32 = 256;
export const LITERAL_SYMBOL_COUNT: u32 = 286;
export const DISTANCE_SYMBOL_COUNT: u32 = 30;
export const HEAD_COUNT: u32 = 512;
export const LENGTH_TO_HEAD: u32 = 256 - SHORTEST_MATCH;
/** Where in a set of counts that of distance symbol 0 lies. */
export const DISTANCE_COUNTS_OFFSET: usize = 4 * (LITERAL_COUNTS + 1);

/** For each head, a u16 symbol and the u16 number of bytes that it makes. */
const HEADS = memory.data(4 * HEAD_COUNT, 4);

// @inline
export function headOf(token: u32): u32 {
  return token & (HEAD_COUNT - 1);
}

// @inline
export function slotOf(token: u32): u32 {
  return (token >> 9) & 31;
}

// @inline
export function symbolOfHead(head: u32): u32 {
  return load<u16>(head << 2, HEADS);
}

// @inline
export function bytesOfHead(head: u32): u32 {
  return load<u16>(head << 2, HEADS + 2);
}

/** A float's exponent and first mantissa bit number the half octaves, just as the distance symbols do. */
// @inline
export function slotOfDistance(distance: u32): u32 {
  return max<u32>(reinterpret<u32>(f32(i32(2 * distance - 1))) >> 22, 256) - 255;
}

// @inline
export function matchToken(length: u32, distance: u32): u32 {
  return ((distance - 1) << 16) | (slotOfDistance(distance) << 9) | (length + LENGTH_TO_HEAD);
}

// @inline
export function literalExtraBits(symbol: u32): u32 {
  return symbol < 265 || symbol >= 285 ? 0 : (symbol - 261) >> 2;
}

// @inline
export function distanceExtraBits(symbol: u32): u32 {
  return max<u32>(symbol >> 1, 1) - 1;
}

export function prepareHeads(): void {
  for (let head: u32 = 0; head < END_OF_BLOCK; head++) store<u32>(head << 2, (1 << 16) | head, HEADS);
  let length = SHORTEST_MATCH;
  for (let symbol = END_OF_BLOCK + 1; length < LONGEST_MATCH; symbol++) {
    for (const end = length + (1 << literalExtraBits(symbol)); length < end; length++) {
      store<u32>((length + LENGTH_TO_HEAD) << 2, (length << 16) | symbol, HEADS);
    }
  }
  store<u32>((HEAD_COUNT - 1) << 2, (LONGEST_MATCH << 16) | (LITERAL_SYMBOL_COUNT - 1), HEADS);
}

/** Fills `counts` for one block of these tokens, and returns the number of bytes that they make. */
export function countTokens(counts: usize, tokens: usize, tokensEnd: usize): usize {
  memory.fill(counts, 0, COUNTS_BYTES);
  let byteCount: usize = 0;
  for (let address = tokens; address < tokensEnd; address += 4) {
    const token = load<u32>(address);
    countSymbol(counts, symbolOfHead(headOf(token)));
    countSymbol(counts + 4 * LITERAL_COUNTS, slotOf(token));
    byteCount += bytesOfHead(headOf(token));
  }
  store<u32>(counts, 0, 4 * LITERAL_COUNTS);
  countSymbol(counts, END_OF_BLOCK);
  return byteCount;
}
