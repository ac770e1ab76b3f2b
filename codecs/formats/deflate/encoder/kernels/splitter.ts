/**
 * Decides where blocks end. The tokens are cut into equal chunks, and the two neighbours that save most by sharing
 * their codes are joined, again and again, until no join saves anything. Sizes are estimated from the entropy.
 */
import { approximateLog2s, sumOfLanes } from '../../../../entropy/kernels/logarithm.ts';
import { CHUNK_BYTES, CHUNKS, COUNTS_BYTES, LITERAL_COUNTS, MOST_CHUNKS, TOKENS } from './layout.ts';
import { countTokens, END_OF_BLOCK } from './tokens.ts';

/** After a chunk's counts: where its tokens and its bytes end, and the next chunk or 0. */
const TOKENS_END = COUNTS_BYTES;
const BYTES_END = COUNTS_BYTES + 4;
const NEXT = COUNTS_BYTES + 8;
/** f32: its size in bits, and what joining it to the next would save. */
const SIZE = COUNTS_BYTES + 12;
const SAVING = COUNTS_BYTES + 16;

/** What a description of codes takes. */
const BITS_PER_BLOCK: f32 = 150;
const BITS_PER_USED_SYMBOL: f32 = 3;
const NO_COUNTS = memory.data(COUNTS_BYTES, 16);

// @inline
export function tokensEndOf(block: usize): usize {
  return load<usize>(block, TOKENS_END);
}

// @inline
export function bytesEndOf(block: usize): usize {
  return load<usize>(block, BYTES_END);
}

// @inline
export function blockAfter(block: usize): usize {
  return load<usize>(block, NEXT);
}

function alphabetBits(first: usize, second: usize, byteCount: usize): f32 {
  const one = f32x4.splat(1);
  let totals = f32x4.splat(0);
  let weightedLogs = totals;
  let used = totals;
  for (let offset: usize = 0; offset < byteCount; offset += 16) {
    const counts = f32x4.convert_i32x4_s(i32x4.add(v128.load(first + offset), v128.load(second + offset)));
    totals = f32x4.add(totals, counts);
    used = f32x4.add(used, f32x4.pmin(counts, one));
    weightedLogs = f32x4.add(weightedLogs, f32x4.mul(counts, approximateLog2s(counts)));
  }
  const total = sumOfLanes(totals);
  const entropy =
    total * f32x4.extract_lane(approximateLog2s(f32x4.splat(total)), 0) - sumOfLanes(weightedLogs);
  return entropy + BITS_PER_USED_SYMBOL * sumOfLanes(used);
}

/** One block with both sets of counts. Extra bits are left out, since no split changes them. */
function estimateBits(first: usize, second: usize): f32 {
  const literalBytes = 4 * LITERAL_COUNTS;
  const distanceBits = alphabetBits(first + literalBytes, second + literalBytes, COUNTS_BYTES - literalBytes);
  return BITS_PER_BLOCK + alphabetBits(first, second, literalBytes) + distanceBits;
}

function weighJoin(chunk: usize): void {
  const next = blockAfter(chunk);
  const saving = next ? load<f32>(chunk, SIZE) + load<f32>(next, SIZE) - estimateBits(chunk, next) : 0;
  store<f32>(chunk, saving, SAVING);
}

function joinToNext(chunk: usize): void {
  const next = blockAfter(chunk);
  for (let offset: usize = 0; offset < usize(COUNTS_BYTES); offset += 16) {
    v128.store(chunk + offset, i32x4.add(v128.load(chunk + offset), v128.load(next + offset)));
  }
  store<u32>(chunk, 1, 4 * END_OF_BLOCK);
  store<f32>(chunk, load<f32>(chunk, SIZE) + load<f32>(next, SIZE) - load<f32>(chunk, SAVING), SIZE);
  store<u32>(chunk, tokensEndOf(next), TOKENS_END);
  store<u32>(chunk, bytesEndOf(next), BYTES_END);
  store<u32>(chunk, blockAfter(next), NEXT);
}

function cutIntoChunks(tokensEnd: usize, start: usize, chunkTokens: usize): void {
  const stride = max<usize>(chunkTokens, (tokensEnd - TOKENS) / (4 * MOST_CHUNKS) + 1) << 2;
  let tokens: usize = TOKENS;
  let position = start;
  for (let chunk: usize = CHUNKS; chunk; chunk = blockAfter(chunk)) {
    const chunkEnd = min(tokens + stride, tokensEnd);
    position += countTokens(chunk, tokens, chunkEnd);
    tokens = chunkEnd;
    store<u32>(chunk, chunkEnd, TOKENS_END);
    store<u32>(chunk, position, BYTES_END);
    store<u32>(chunk, chunkEnd < tokensEnd ? chunk + CHUNK_BYTES : 0, NEXT);
    store<f32>(chunk, estimateBits(chunk, NO_COUNTS), SIZE);
  }
}

/** Splits the tokens from TOKENS on, whose bytes begin at `start`. The first block is CHUNKS; each begins with its counts. */
export function splitIntoBlocks(tokensEnd: usize, start: usize, chunkTokens: usize): void {
  cutIntoChunks(tokensEnd, start, chunkTokens);
  for (let chunk: usize = CHUNKS; chunk; chunk = blockAfter(chunk)) weighJoin(chunk);
  for (;;) {
    let best: usize = 0;
    let beforeBest: usize = 0;
    let bestSaving: f32 = 0;
    for (let chunk: usize = CHUNKS, before: usize = 0; chunk; before = chunk, chunk = blockAfter(chunk)) {
      if (load<f32>(chunk, SAVING) <= bestSaving) continue;
      bestSaving = load<f32>(chunk, SAVING);
      best = chunk;
      beforeBest = before;
    }
    if (!best) return;
    joinToNext(best);
    weighJoin(best);
    if (beforeBest) weighJoin(beforeBest);
  }
}
