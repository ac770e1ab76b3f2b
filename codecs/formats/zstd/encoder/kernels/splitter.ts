/**
 * The block splitter. It cuts a parsed block into equal pieces, counts the symbols of each, and finds the grouping of
 * pieces into blocks with the least estimated size: the entropy of each block's symbols, plus its headers and tables.
 * A cut never falls inside a match. Sequences hold true distances, so a cut cannot disturb a repeat offset.
 */
import { MAX_SYMBOLS } from '../../../../entropy/kernels/layout.ts';
import { approximateLog2s, sumOfLanes } from '../../../../entropy/kernels/logarithm.ts';
import { SEQUENCE_BYTES } from '../../../../lz/kernels/layout.ts';
import { matchEndOf, matchStartOf } from '../../../../lz/kernels/matches.ts';
import { copyRepeatOffsets } from './entropy-state.ts';
import {
  ALPHABET_COUNT,
  FRAME_STATE,
  MAX_CODES,
  MAX_PIECES,
  RUNNING_TALLIES,
  TALLY,
  TALLY_BYTES,
  TALLY_CODES,
  WORKING_STATE,
} from './layout.ts';
import { tallySymbols } from './tally.ts';

/** Typical sizes of what a block holds besides its symbols: headers, and the tables' descriptions. */
const BLOCK_HEADERS_BITS: f32 = 120;
const HUFFMAN_HEADER_BITS: f32 = 120;
const HUFFMAN_SYMBOL_BITS: f32 = 2.5;
const FSE_SYMBOL_BITS: f32 = 6;
/** A shorter block can hardly pay for its own tables. */
const SHORTEST_PIECE_BYTES: u32 = 512;

/** For each boundary between pieces. */
const BOUNDARIES = memory.data(16 * (MAX_PIECES + 1), 16);
const POSITION = 0;
const SEQUENCE = 4;
/** f32: the least size of all that follows. */
const BITS_AFTER = 8;
/** The boundary at which a block that starts here is best ended. */
const NEXT_CUT = 12;

/** What `entropyBits` counted. */
let symbolTotal: f32 = 0;
let distinctSymbols: f32 = 0;

// @inline
function boundaryAt(index: u32): usize {
  return BOUNDARIES + (index << 4);
}

// @inline
function tallyBefore(index: u32): usize {
  return RUNNING_TALLIES + index * TALLY_BYTES;
}

/** The entropy of the symbols that `after` counts and `before` does not. */
function entropyBits(before: usize, after: usize, symbolCount: u32): f32 {
  let totals = f32x4.splat(0);
  let weightedLogs = f32x4.splat(0);
  let unused = i32x4.splat(0);
  for (let offset: u32 = 0; offset < symbolCount << 2; offset += 16) {
    const counts = i32x4.sub(v128.load(after + offset), v128.load(before + offset));
    const weights = f32x4.convert_i32x4_s(counts);
    totals = f32x4.add(totals, weights);
    // The approximate logarithm of 0 is finite, so unused symbols add 0 and need no test.
    weightedLogs = f32x4.add(weightedLogs, f32x4.mul(weights, approximateLog2s(weights)));
    // A true lane is -1, so subtracting the comparison counts.
    unused = i32x4.sub(unused, i32x4.eq(counts, i32x4.splat(0)));
  }
  symbolTotal = sumOfLanes(totals);
  distinctSymbols = f32(symbolCount) - sumOfLanes(f32x4.convert_i32x4_s(unused));
  return (
    symbolTotal * f32x4.extract_lane(approximateLog2s(f32x4.splat(symbolTotal)), 0) - sumOfLanes(weightedLogs)
  );
}

function estimateBlockBits(before: usize, after: usize): f32 {
  let bits = entropyBits(before, after, MAX_SYMBOLS);
  if (distinctSymbols > 1) {
    // No Huffman code is shorter than a bit, and literals can always be left raw.
    bits = min(
      max(bits, symbolTotal) + HUFFMAN_HEADER_BITS + distinctSymbols * HUFFMAN_SYMBOL_BITS,
      8 * symbolTotal,
    );
  }
  for (let alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
    const offset = TALLY_CODES + alphabet * MAX_CODES * 4;
    bits += entropyBits(before + offset, after + offset, MAX_CODES);
    bits += distinctSymbols * FSE_SYMBOL_BITS;
  }
  return bits + BLOCK_HEADERS_BITS;
}

/** Returns the count of extra bits, which is the same wherever the cuts are. */
function tallyPieces(start: usize, end: usize, sequence: usize, endSequence: usize, pieceCount: u32): u32 {
  let extraBits: u32 = 0;
  copyRepeatOffsets(WORKING_STATE, FRAME_STATE);
  memory.fill(RUNNING_TALLIES, 0, TALLY_BYTES);
  let position = start;
  store<u32>(BOUNDARIES, position, POSITION);
  store<u32>(BOUNDARIES, sequence, SEQUENCE);
  for (let piece: u32 = 1; piece <= pieceCount; piece++) {
    const pieceStart = position;
    const firstSequence = sequence;
    position = max(position, start + ((end - start) * piece) / pieceCount);
    while (sequence < endSequence && matchStartOf(sequence) < position) sequence += SEQUENCE_BYTES;
    if (sequence > firstSequence) position = max(position, matchEndOf(sequence - SEQUENCE_BYTES));
    store<u32>(boundaryAt(piece), position, POSITION);
    store<u32>(boundaryAt(piece), sequence, SEQUENCE);
    extraBits += tallySymbols(pieceStart, position, firstSequence, sequence);
    for (let offset: u32 = 0; offset < u32(TALLY_BYTES); offset += 16) {
      const sum = i32x4.add(v128.load(tallyBefore(piece - 1) + offset), v128.load(TALLY + offset));
      v128.store(tallyBefore(piece) + offset, sum);
    }
  }
  return extraBits;
}

/** Plans the blocks for [start, end), the first of which starts at boundary 0. Returns their estimated bits. */
export function planBlocks(
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
  mostPieces: u32,
): f32 {
  const pieceCount = max<u32>(min(mostPieces, u32(end - start) / SHORTEST_PIECE_BYTES), 1);
  const extraBits = tallyPieces(start, end, firstSequence, endSequence, pieceCount);
  store<f32>(boundaryAt(pieceCount), 0, BITS_AFTER);
  for (let first = i32(pieceCount) - 1; first >= 0; first--) {
    let leastBits = f32.POSITIVE_INFINITY;
    // From the far end, so that a tie keeps the longer block and no block is empty.
    for (let cut = i32(pieceCount); cut > first; cut--) {
      const bits =
        estimateBlockBits(tallyBefore(first), tallyBefore(cut)) + load<f32>(boundaryAt(cut), BITS_AFTER);
      if (bits >= leastBits) continue;
      leastBits = bits;
      store<u32>(boundaryAt(first), cut, NEXT_CUT);
    }
    store<f32>(boundaryAt(first), leastBits, BITS_AFTER);
  }
  return load<f32>(BOUNDARIES, BITS_AFTER) + f32(extraBits);
}

/** The boundary that ends the planned block which starts at `boundary`. */
export function nextCut(boundary: u32): u32 {
  return load<u32>(boundaryAt(boundary), NEXT_CUT);
}

export function positionAtCut(boundary: u32): usize {
  return load<usize>(boundaryAt(boundary), POSITION);
}

export function sequenceAtCut(boundary: u32): usize {
  return load<usize>(boundaryAt(boundary), SEQUENCE);
}
