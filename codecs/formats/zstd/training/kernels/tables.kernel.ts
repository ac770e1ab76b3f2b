/** Turns the counts at HISTOGRAM into a table's description at DESCRIPTION. Each function returns where that ends. */
import { normalizeCounts, writeDistribution } from '../../../../entropy/kernels/fse-distribution.ts';
import { buildHuffmanCode } from '../../../../entropy/kernels/huffman-code.ts';
import { MAX_SYMBOLS } from '../../../../entropy/kernels/layout.ts';
import { MAX_HUFFMAN_BITS } from '../../constants.ts';
import { writeHuffmanDescription } from '../../encoder/kernels/huffman-description.ts';
import { DESCRIPTION, HISTOGRAM, TABLE } from './layout.ts';

/** Every byte must have a count. Returns 0 if the code is too uneven to describe. */
export function describeLiteralCode(): usize {
  const longestBits = buildHuffmanCode(TABLE, HISTOGRAM, MAX_SYMBOLS, MAX_HUFFMAN_BITS);
  return writeHuffmanDescription(DESCRIPTION, TABLE, MAX_SYMBOLS, longestBits);
}

export function describeDistribution(symbolCount: u32, total: u32, accuracyLog: u32): usize {
  normalizeCounts(TABLE, HISTOGRAM, symbolCount, total, accuracyLog);
  return writeDistribution(DESCRIPTION, TABLE);
}
