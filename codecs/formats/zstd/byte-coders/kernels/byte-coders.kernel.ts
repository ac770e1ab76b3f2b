/** Runs the encoder's Huffman and FSE coders on plain bytes, from INPUT to `end`, and writes the stream at `end`. */
import { finishBackwardStream, startBits } from '../../../../entropy/kernels/bit-writer.ts';
import {
  chooseAccuracyLog,
  normalizeCounts,
  writeDistribution,
} from '../../../../entropy/kernels/fse-distribution.ts';
import {
  buildFseTable,
  firstFseState,
  writeFseState,
  writeFseSymbol,
  writeInterleavedFse,
} from '../../../../entropy/kernels/fse-encoder.ts';
import { countBytes, countSymbol } from '../../../../entropy/kernels/histogram.ts';
import { buildHuffmanCode } from '../../../../entropy/kernels/huffman-code.ts';
import { writeHuffmanStream } from '../../../../entropy/kernels/huffman-stream.ts';
import { writeHuffmanDescription } from '../../encoder/kernels/huffman-description.ts';
import { DESCRIPTION, HISTOGRAM, INPUT, TABLE, VISITS } from './layout.ts';

export { buildFseTable, chooseAccuracyLog, writeInterleavedFse };

/** Returns where the description ends, or 0 if zstd has no way to describe this code. */
export function buildHuffman(end: usize, maxBits: u32): usize {
  const symbolCount = countBytes(HISTOGRAM, INPUT, end);
  const longestBits = buildHuffmanCode(TABLE, HISTOGRAM, symbolCount, maxBits);
  return writeHuffmanDescription(DESCRIPTION, TABLE, symbolCount, longestBits);
}

/** Returns where the stream ends. */
export function writeHuffman(end: usize): usize {
  return writeHuffmanStream(end, TABLE, INPUT, end);
}

/** Returns where the description ends. */
export function buildFse(end: usize, accuracyLog: u32): usize {
  const symbolCount = countBytes(HISTOGRAM, INPUT, end);
  normalizeCounts(TABLE, HISTOGRAM, symbolCount, u32(end - INPUT), accuracyLog);
  buildFseTable(TABLE);
  return writeDistribution(DESCRIPTION, TABLE);
}

/** Counts the visits to each state too. Returns where the stream ends. */
export function writeFse(end: usize, stateCount: u32): usize {
  memory.fill(VISITS, 0, stateCount << 2);
  startBits(end);
  let state = firstFseState(TABLE, load<u8>(end - 1));
  countSymbol(VISITS, state - stateCount);
  for (let position = end - 1; position > usize(INPUT); position--) {
    state = writeFseSymbol(TABLE, state, load<u8>(position - 1));
    countSymbol(VISITS, state - stateCount);
  }
  writeFseState(TABLE, state);
  return finishBackwardStream();
}
