import { prepareCrc32, updateCrc32 } from '../../../../checksums/kernels/crc32.ts';
import { finishBits, pendingBits, startBits } from '../../../../entropy/kernels/bit-writer.ts';
import { setWindow } from '../../../../lz/kernels/history.ts';
import { WINDOW_BYTES } from '../../kernels/layout.ts';
import { setSmoothing, writeBlock, writeStored } from './block-encoder.ts';
import { clearChains, enterSegment, parsedEnd, parseSegment } from './chain-parsers.ts';
import { SEGMENT_BYTES } from './chains.ts';
import { prepareFixedCodes } from './codes.ts';
import {
  BATCH_TOKENS,
  CHUNKS,
  CONTENT,
  CRC_WORKSPACE,
  END,
  FLUSH,
  MORE,
  OPTIMAL,
  OUTPUT,
  PADDING_BYTES,
  STORE,
  TOKENS,
} from './layout.ts';
import { startTree, writeOptimalBlocks } from './optimal.ts';
import { blockAfter, bytesEndOf, splitIntoBlocks, tokensEndOf } from './splitter.ts';
import { prepareHeads } from './tokens.ts';

export { updateAdler32 as adler32 } from '../../../../checksums/kernels/adler32.ts';
export { setSearch } from './chain-parsers.ts';
export { setEffort } from './optimal.ts';

let strategy = STORE;
let chunkTokens: usize = 0;
/** Where the history starts, until it has been entered. That waits for the content, which its last hashes read. */
let waitingHistory: usize = 0;

export function prepare(): void {
  prepareCrc32(CRC_WORKSPACE);
  prepareHeads();
  prepareFixedCodes();
}

export function crc32(crc: u32, start: usize, end: usize): u32 {
  return updateCrc32(CRC_WORKSPACE, crc, start, end);
}

/** After `setSearch` or `setEffort`. The history lies just before CONTENT. */
export function startJob(jobStrategy: i32, jobChunkTokens: usize, historyBytes: usize): void {
  strategy = jobStrategy;
  chunkTokens = jobChunkTokens;
  waitingHistory = usize(CONTENT) - historyBytes;
  setSmoothing(strategy == OPTIMAL);
  setWindow(waitingHistory, WINDOW_BYTES);
}

function enterHistory(): void {
  if (strategy == OPTIMAL) {
    startTree(waitingHistory);
  } else if (strategy != STORE) {
    clearChains();
    if (waitingHistory < usize(CONTENT)) enterSegment(waitingHistory, CONTENT);
  }
  waitingHistory = 0;
}

function writeBatch(tokensEnd: usize, start: usize, isFinal: bool): void {
  splitIntoBlocks(tokensEnd, start, chunkTokens);
  for (
    let block: usize = CHUNKS, tokens: usize = TOKENS, position = start;
    block;
    block = blockAfter(block)
  ) {
    writeBlock(block, tokens, tokensEndOf(block), position, bytesEndOf(block), isFinal && !blockAfter(block));
    tokens = tokensEndOf(block);
    position = bytesEndOf(block);
  }
}

function writeChainBlocks(start: usize, end: usize, isFinal: bool): void {
  let tokens: usize = TOKENS;
  let batchStart = start;
  let position = start;
  for (let segment = start; segment < end;) {
    if (tokens >= usize(TOKENS + 4 * BATCH_TOKENS) && position < end) {
      writeBatch(tokens, batchStart, false);
      tokens = TOKENS;
      batchStart = position;
    }
    const stop = min((segment | (SEGMENT_BYTES - 1)) + 1, end);
    enterSegment(segment, stop);
    tokens = parseSegment(tokens, position, stop, end);
    position = parsedEnd;
    segment = stop;
  }
  writeBatch(tokens, batchStart, isFinal);
}

/** Writes the job's next bytes at OUTPUT, and returns where that ends. `after` is MORE, FLUSH or END. */
export function encode(start: usize, end: usize, after: i32): usize {
  memory.fill(end, 0, PADDING_BYTES);
  startBits(OUTPUT);
  if (start < end || after == END) {
    if (waitingHistory) enterHistory();
    if (strategy == STORE) writeStored(start, end, after == END);
    else if (strategy == OPTIMAL) writeOptimalBlocks(start, end, chunkTokens, after == END);
    else writeChainBlocks(start, end, after == END);
  }
  // An empty stored block is the only way to a byte boundary, and receivers look for it after a flush.
  if (after == FLUSH || (after == MORE && pendingBits > 0)) writeStored(end, end, false);
  return finishBits();
}
