/** A block's Huffman codes, and their description: RFC 1951 §3.2.2, §3.2.6 and §3.2.7. */
import { writeBits } from '../../../../entropy/kernels/bit-writer.ts';
import { countOf, countSymbol } from '../../../../entropy/kernels/histogram.ts';
import { codeLengthOf, findCodeLengths } from '../../../../entropy/kernels/huffman-code.ts';
import { MAX_CODE_BITS } from '../../kernels/layout.ts';
import { reverseBits } from '../../kernels/table.ts';
import { DISTANCE_COUNTS, LITERAL_COUNTS } from './layout.ts';
import {
  DISTANCE_COUNTS_OFFSET,
  DISTANCE_SYMBOL_COUNT,
  distanceExtraBits,
  END_OF_BLOCK,
  LITERAL_SYMBOL_COUNT,
  literalExtraBits,
} from './tokens.ts';

/** A code has 8 bytes for each symbol: its length, and in the second word its bits. A pair is both codes of a block. */
export const DISTANCE_CODE_OFFSET: usize = 8 * LITERAL_COUNTS;
const PAIR_BYTES = 8 * (LITERAL_COUNTS + DISTANCE_COUNTS);
export const FIXED_CODES = memory.data(PAIR_BYTES, 8);
export const DYNAMIC_CODES = memory.data(PAIR_BYTES, 8);

const REPEAT_LAST: u32 = 16;
const FEW_ZEROS: u32 = 17;
const MANY_ZEROS: u32 = 18;
const CODE_LENGTH_SYMBOL_COUNT: u32 = 19;
const CODE_LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
const CODE_LENGTH_CODE = memory.data(8 * CODE_LENGTH_SYMBOL_COUNT, 8);
const CODE_LENGTH_COUNTS = memory.data(4 * CODE_LENGTH_SYMBOL_COUNT, 4);
const NEXT_CODES = memory.data(4 * (MAX_CODE_BITS + 1), 4);
const PADDED_COUNTS = memory.data(4 * LITERAL_COUNTS, 4);

/** The description of the dynamic codes: their lengths in one list, and that as pairs of a symbol and its extra bits. */
const LENGTH_LIST = memory.data(LITERAL_COUNTS + DISTANCE_COUNTS);
const RUNS = memory.data(2 * (LITERAL_COUNTS + DISTANCE_COUNTS));
let runsEnd: usize = 0;
let listedLiterals: u32 = 0;
let listedDistances: u32 = 0;
let listedCodeLengths: u32 = 0;

/** The first bit to be written is the lowest. */
// @inline
export function codeOf(code: usize, symbol: u32): u32 {
  return load<u32>(code + (symbol << 3), 4);
}

function assignCodes(code: usize, symbolCount: u32): void {
  memory.fill(NEXT_CODES, 0, 4 * (MAX_CODE_BITS + 1));
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++)
    countSymbol(NEXT_CODES, codeLengthOf(code, symbol));
  let firstFree: u32 = 0;
  for (let length = 1; length <= MAX_CODE_BITS; length++) {
    const count = countOf(NEXT_CODES, length);
    store<u32>(NEXT_CODES + 4 * length, firstFree << 1);
    firstFree = (firstFree << 1) + count;
  }
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const length = codeLengthOf(code, symbol);
    store<u32>(code + (symbol << 3), reverseBits(countOf(NEXT_CODES, length), length), 4);
    countSymbol(NEXT_CODES, length);
  }
}

export function prepareFixedCodes(): void {
  for (let symbol = 0; symbol < LITERAL_COUNTS + DISTANCE_COUNTS; symbol++) {
    const literalBits = symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7;
    store<u8>(FIXED_CODES + 8 * symbol, symbol < LITERAL_COUNTS ? literalBits : 5);
  }
  assignCodes(FIXED_CODES, LITERAL_COUNTS);
  assignCodes(FIXED_CODES + DISTANCE_CODE_OFFSET, DISTANCE_COUNTS);
}

/** Some decoders refuse a code of fewer than two symbols, so unused ones make up the number. */
function findCompleteLengths(code: usize, counts: usize, symbolCount: u32, maxBits: u32): void {
  memory.copy(PADDED_COUNTS, counts, 4 * symbolCount);
  let usedCount = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) usedCount += i32(countOf(counts, symbol) != 0);
  for (let symbol: u32 = 0; usedCount < 2; symbol++) {
    if (countOf(counts, symbol) != 0) continue;
    countSymbol(PADDED_COUNTS, symbol);
    usedCount++;
  }
  memory.fill(code, 0, 8 * symbolCount);
  findCodeLengths(code, PADDED_COUNTS, symbolCount, maxBits);
}

/** Returns how many lengths it listed, which is up to the last that is not 0. */
function listLengths(list: usize, code: usize, symbolCount: u32): u32 {
  let count = symbolCount;
  while (codeLengthOf(code, count - 1) == 0) count--;
  for (let symbol: u32 = 0; symbol < count; symbol++) store<u8>(list + symbol, codeLengthOf(code, symbol));
  return count;
}

// @inline
function repeatExtraBits(symbol: u32): u32 {
  return symbol < REPEAT_LAST ? 0 : symbol == MANY_ZEROS ? 7 : symbol - 14;
}

function addRun(symbol: u32, extra: u32): void {
  store<u16>(runsEnd, symbol | (extra << 8));
  runsEnd += 2;
  countSymbol(CODE_LENGTH_COUNTS, symbol);
}

function addEqualLengths(length: u32, count: u32): void {
  let left = count;
  if (length != 0) {
    addRun(length, 0);
    left--;
  }
  const longest: u32 = length == 0 ? 138 : 6;
  while (left >= 3) {
    // A run stops short where that leaves enough for another.
    const taken = left <= longest ? left : min(longest, left - 3);
    if (taken >= 11) addRun(MANY_ZEROS, taken - 11);
    else addRun(length == 0 ? FEW_ZEROS : REPEAT_LAST, taken - 3);
    left -= taken;
  }
  for (; left > 0; left--) addRun(length, 0);
}

/** Finds the lengths of DYNAMIC_CODES for some counts, and returns the size in bits of their description. */
export function planDynamicCodes(counts: usize): u32 {
  const distanceCode = DYNAMIC_CODES + DISTANCE_CODE_OFFSET;
  findCompleteLengths(DYNAMIC_CODES, counts, LITERAL_SYMBOL_COUNT, MAX_CODE_BITS);
  findCompleteLengths(distanceCode, counts + DISTANCE_COUNTS_OFFSET, DISTANCE_SYMBOL_COUNT, MAX_CODE_BITS);
  listedLiterals = listLengths(LENGTH_LIST, DYNAMIC_CODES, LITERAL_SYMBOL_COUNT);
  listedDistances = listLengths(LENGTH_LIST + listedLiterals, distanceCode, DISTANCE_SYMBOL_COUNT);

  memory.fill(CODE_LENGTH_COUNTS, 0, 4 * CODE_LENGTH_SYMBOL_COUNT);
  runsEnd = RUNS;
  const listEnd = LENGTH_LIST + listedLiterals + listedDistances;
  for (let start = LENGTH_LIST, end = start; start < listEnd; start = end) {
    while (end < listEnd && load<u8>(end) == load<u8>(start)) end++;
    addEqualLengths(load<u8>(start), u32(end - start));
  }
  findCompleteLengths(CODE_LENGTH_CODE, CODE_LENGTH_COUNTS, CODE_LENGTH_SYMBOL_COUNT, 7);
  listedCodeLengths = CODE_LENGTH_SYMBOL_COUNT;
  while (codeLengthOf(CODE_LENGTH_CODE, load<u8>(CODE_LENGTH_ORDER + listedCodeLengths - 1)) == 0)
    listedCodeLengths--;

  let bits = 5 + 5 + 4 + 3 * listedCodeLengths;
  for (let symbol: u32 = 0; symbol < CODE_LENGTH_SYMBOL_COUNT; symbol++) {
    bits +=
      countOf(CODE_LENGTH_COUNTS, symbol) *
      (codeLengthOf(CODE_LENGTH_CODE, symbol) + repeatExtraBits(symbol));
  }
  return bits;
}

/** Completes the codes that were planned last, and writes their description. */
export function writeDynamicCodes(): void {
  assignCodes(DYNAMIC_CODES, LITERAL_SYMBOL_COUNT);
  assignCodes(DYNAMIC_CODES + DISTANCE_CODE_OFFSET, DISTANCE_SYMBOL_COUNT);
  assignCodes(CODE_LENGTH_CODE, CODE_LENGTH_SYMBOL_COUNT);
  writeBits(listedLiterals - (END_OF_BLOCK + 1), 5);
  writeBits(listedDistances - 1, 5);
  writeBits(listedCodeLengths - 4, 4);
  for (let index: u32 = 0; index < listedCodeLengths; index++) {
    writeBits(codeLengthOf(CODE_LENGTH_CODE, load<u8>(CODE_LENGTH_ORDER + index)), 3);
  }
  for (let run = RUNS; run < runsEnd; run += 2) {
    const symbol: u32 = load<u8>(run);
    writeBits(codeOf(CODE_LENGTH_CODE, symbol), codeLengthOf(CODE_LENGTH_CODE, symbol));
    writeBits(load<u8>(run, 1), repeatExtraBits(symbol));
  }
}

/** What the counted symbols take in a pair of codes, with their extra bits. */
export function codedBits(codes: usize, counts: usize): u32 {
  let bits: u32 = 0;
  for (let symbol: u32 = 0; symbol < LITERAL_SYMBOL_COUNT; symbol++) {
    bits += countOf(counts, symbol) * (codeLengthOf(codes, symbol) + literalExtraBits(symbol));
  }
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOL_COUNT; symbol++) {
    const symbolBits = codeLengthOf(codes + DISTANCE_CODE_OFFSET, symbol) + distanceExtraBits(symbol);
    bits += countOf(counts + DISTANCE_COUNTS_OFFSET, symbol) * symbolBits;
  }
  return bits;
}
