/** Picks each alphabet's Compression_Mode by cost, RFC 8878 §3.1.1.3.2.1. */
import {
  accuracyLogOf,
  chooseAccuracyLog,
  fseCostBits,
  normalizeCounts,
  setSingleSymbol,
  writeDistribution,
} from '../../../../entropy/kernels/fse-distribution.ts';
import { buildFseTable } from '../../../../entropy/kernels/fse-encoder.ts';
import { countOf, usedSymbolCount } from '../../../../entropy/kernels/histogram.ts';
import { FSE_SHARES, FSE_STATES } from '../../../../entropy/kernels/layout.ts';
import { MODE_COMPRESSED, MODE_PREDEFINED, MODE_REPEAT, MODE_RLE } from '../../constants.ts';
import { codeTableOf } from './entropy-state.ts';
import {
  CANDIDATE_TABLE,
  CODE_TABLE_BYTES,
  MAX_ACCURACY_LOGS,
  MAX_CODES,
  PREDEFINED_TABLES,
  WORKING_STATE,
} from './layout.ts';
import { codeHistogramOf } from './sequence-coding.ts';

/** Makes the best table for these counts alone in `CANDIDATE_TABLE`, describes it, and returns where that ends. */
function describeCandidate(
  output: usize,
  alphabet: u32,
  histogram: usize,
  codeCount: u32,
  total: u32,
): usize {
  let distinctCodes: u32 = 0;
  for (let code: u32 = 0; code < codeCount; code++) distinctCodes += u32(countOf(histogram, code) != 0);
  if (distinctCodes == 1) {
    setSingleSymbol(CANDIDATE_TABLE, codeCount - 1);
    store<u8>(output, codeCount - 1);
    return output + 1;
  }
  const accuracyLog = chooseAccuracyLog(total, distinctCodes, load<u8>(alphabet, MAX_ACCURACY_LOGS));
  normalizeCounts(CANDIDATE_TABLE, histogram, codeCount, total, accuracyLog);
  return writeDistribution(output, CANDIDATE_TABLE);
}

/** One sequence costs a whole state in place of its code, which can decide between a skewed table and RLE. */
function streamBits(table: usize, histogram: usize, codeCount: u32, total: u32): f32 {
  const codeBits = fseCostBits(table, histogram, codeCount);
  if (codeBits == f32.POSITIVE_INFINITY) return codeBits;
  return codeBits - codeBits / f32(total) + f32(accuracyLogOf(table));
}

/**
 * Leaves the cheapest table in the working state, adds its mode to the byte at `modes`, and writes its description if
 * it needs one. Returns where the output then ends.
 */
export function writeCodeTable(output: usize, modes: usize, alphabet: u32, sequenceCount: u32): usize {
  const histogram = codeHistogramOf(alphabet);
  const codeCount = usedSymbolCount(histogram, MAX_CODES);
  const table = codeTableOf(WORKING_STATE, alphabet);
  const predefined = PREDEFINED_TABLES + alphabet * CODE_TABLE_BYTES;

  const descriptionEnd = describeCandidate(output, alphabet, histogram, codeCount, sequenceCount);
  const newBits =
    f32(descriptionEnd - output) * 8 + streamBits(CANDIDATE_TABLE, histogram, codeCount, sequenceCount);
  const predefinedBits = streamBits(predefined, histogram, codeCount, sequenceCount);
  const repeatBits = streamBits(table, histogram, codeCount, sequenceCount);

  let mode = MODE_REPEAT;
  if (predefinedBits <= min(newBits, repeatBits)) {
    mode = MODE_PREDEFINED;
    memory.copy(table, predefined, FSE_STATES + (2 << accuracyLogOf(predefined)));
  } else if (newBits < repeatBits) {
    mode = accuracyLogOf(CANDIDATE_TABLE) == 0 ? MODE_RLE : MODE_COMPRESSED;
    memory.copy(table, CANDIDATE_TABLE, FSE_SHARES + 2 * MAX_CODES);
    buildFseTable(table);
    output = descriptionEnd;
  }
  store<u8>(modes, load<u8>(modes) | (mode << (6 - 2 * alphabet)));
  return output;
}
