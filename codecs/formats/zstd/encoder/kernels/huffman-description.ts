/** Huffman_Tree_Description, RFC 8878 §4.2.1: a weight for each symbol but the last, whose weight is implied. */
import {
  chooseAccuracyLog,
  normalizeCounts,
  writeDistribution,
} from '../../../../entropy/kernels/fse-distribution.ts';
import { buildFseTable, writeInterleavedFse } from '../../../../entropy/kernels/fse-encoder.ts';
import { countOf, countSymbol, usedSymbolCount } from '../../../../entropy/kernels/histogram.ts';
import { codeLengthOf } from '../../../../entropy/kernels/huffman-code.ts';
import { FSE_STATES, MAX_SYMBOLS } from '../../../../entropy/kernels/layout.ts';
import { MAX_HUFFMAN_BITS, MAX_WEIGHT_ACCURACY_LOG } from '../../constants.ts';

/** A header byte below this is the size of FSE-coded weights; from here on it counts 4-bit weights. */
const FIRST_DIRECT_HEADER: u32 = 128;
const MAX_DIRECT_WEIGHTS: u32 = 128;
const WEIGHT_VALUES = MAX_HUFFMAN_BITS + 1;

const WEIGHTS = memory.data(MAX_SYMBOLS);
const WEIGHT_HISTOGRAM = memory.data(4 * WEIGHT_VALUES, 4);
const WEIGHT_TABLE = memory.data(FSE_STATES + (2 << MAX_WEIGHT_ACCURACY_LOG), 8);

/** §4.2.1.2: two states take turns, the first one on the even positions. Needs at least two weights. */
function writeCodedWeights(output: usize, weightCount: u32): usize {
  memory.fill(WEIGHT_HISTOGRAM, 0, 4 * WEIGHT_VALUES);
  for (let index: u32 = 0; index < weightCount; index++)
    countSymbol(WEIGHT_HISTOGRAM, load<u8>(WEIGHTS + index));
  // A decoder stops when it runs out of bits, which it never would if one weight had all the states.
  const isUniform = countOf(WEIGHT_HISTOGRAM, load<u8>(WEIGHTS)) == weightCount;
  if (isUniform) countSymbol(WEIGHT_HISTOGRAM, 0);
  const total = weightCount + u32(isUniform);
  const valueCount = usedSymbolCount(WEIGHT_HISTOGRAM, WEIGHT_VALUES);
  const accuracyLog = chooseAccuracyLog(total, valueCount, MAX_WEIGHT_ACCURACY_LOG);
  normalizeCounts(WEIGHT_TABLE, WEIGHT_HISTOGRAM, valueCount, total, accuracyLog);
  buildFseTable(WEIGHT_TABLE);
  return writeInterleavedFse(writeDistribution(output, WEIGHT_TABLE), WEIGHT_TABLE, WEIGHTS, weightCount);
}

/** Writes the shorter of the two forms and returns where it ends, or 0 if neither can hold this code. */
export function writeHuffmanDescription(
  output: usize,
  table: usize,
  symbolCount: u32,
  longestBits: u32,
): usize {
  const weightCount = symbolCount - 1;
  for (let symbol: u32 = 0; symbol < weightCount; symbol++) {
    const length = codeLengthOf(table, symbol);
    store<u8>(WEIGHTS + symbol, select<u32>(longestBits + 1 - length, 0, length));
  }
  const fitsDirect = weightCount <= MAX_DIRECT_WEIGHTS;
  const directBytes = (weightCount + 1) >> 1;
  if (weightCount > 2) {
    const codedBytes = u32(writeCodedWeights(output + 1, weightCount) - (output + 1));
    if (codedBytes < select<u32>(directBytes, FIRST_DIRECT_HEADER, fitsDirect)) {
      store<u8>(output, codedBytes);
      return output + 1 + codedBytes;
    }
  }
  if (!fitsDirect) return 0;

  store<u8>(output, FIRST_DIRECT_HEADER - 1 + weightCount);
  store<u8>(WEIGHTS + weightCount, 0);
  for (let index: u32 = 0; index < directBytes; index++) {
    const pair = WEIGHTS + 2 * index;
    store<u8>(output + index, (load<u8>(pair) << 4) | load<u8>(pair, 1), 1);
  }
  return output + 1 + directBytes;
}
