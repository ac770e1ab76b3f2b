import type { BitReader } from '../../../bits/bit-reader.ts';
import { floorLog2 } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import { describeByte } from '../../../core/units.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import { MAX_WEIGHT_ACCURACY_LOG } from '../constants.ts';
import * as parts from '../parts/literals.ts';
import * as fseParts from '../parts/sequences.ts';
import { findStartMarker } from './backward-stream.ts';
import type { HuffmanCode } from './entropy-state.ts';
import { readDistribution } from './fse-description.ts';
import {
  LONGEST_ACCEPTED_CODE,
  STATE_BYTES,
  STATE_NEXT_BASELINE,
  STATE_NEXT_BITS,
  STATE_SHIFT,
  STATE_SYMBOL,
  WEIGHT_TABLE,
} from './kernels/layout.ts';
import { describeWeightTable } from './table-views.ts';
import type { Workspace } from './workspace.ts';

const MOST_STORED_WEIGHTS = 255;
const FIRST_PLAIN_HEADER = 128;

/** Huffman_Tree_Description, RFC 8878 §4.2.1. The code that it returns is complete. */
export function readHuffmanCode(bits: BitReader, workspace: Workspace, trace?: BlockTrace): HuffmanCode {
  const origin = bits.bitOffset;
  const header = bits.read(8, 'The Huffman tree description');
  trace?.open(parts.TREE);
  trace?.field(parts.TREE_HEADER, origin, origin + 8, header);
  const stored =
    header < FIRST_PLAIN_HEADER
      ? readCodedWeights(bits.section(header, 'the Huffman weights', origin), workspace, trace)
      : readPlainWeights(bits, header - FIRST_PLAIN_HEADER + 1, trace);
  trace?.close();
  return completeCode(stored, origin);
}

/** §4.2.1.1: two to a byte, the first in the high half. */
export function readPlainWeights(bits: BitReader, count: number, trace?: BlockTrace): number[] {
  const { bytes, startBit } = bits.section(Math.ceil(count / 2), 'the Huffman weights');
  const weights: number[] = [];
  for (let symbol = 0; symbol < count; symbol++) {
    const weight = symbol % 2 === 0 ? bytes[symbol >> 1] >> 4 : bytes[symbol >> 1] & 15;
    const start = startBit + (symbol ^ 1) * 4;
    trace?.field(parts.PLAIN_WEIGHT, start, start + 4, `${weight} for ${describeByte(symbol)}`);
    weights.push(weight);
  }
  if (count % 2 === 1) trace?.field(fseParts.TABLE_PADDING, bits.bitOffset - 8, bits.bitOffset - 4);
  return weights;
}

/** §4.2.1.2: two states take turns, until one needs more bits than are left; then the other gives one last weight. */
function readCodedWeights(bits: BitReader, workspace: Workspace, trace?: BlockTrace): number[] {
  trace?.open(fseParts.WEIGHT_TABLE);
  const distribution = readDistribution(
    bits,
    'Huffman weight',
    LONGEST_ACCEPTED_CODE + 1,
    MAX_WEIGHT_ACCURACY_LOG,
    trace,
  );
  trace?.close();
  workspace.buildFseTable(WEIGHT_TABLE, distribution);
  const table = trace && describeWeightTable(workspace, distribution);
  const handle = table ? trace.table(table) : 0;

  const stream = bits.rest('the weight stream');
  const { bytes, startBit } = stream;
  trace?.open(parts.WEIGHT_STREAM);
  let unreadBits = findStartMarker(stream, 'The Huffman weight stream', trace) - startBit;
  if (unreadBits < 2 * distribution.accuracyLog) {
    const reason = `The Huffman weight stream has ${unreadBits} bits, but its two states need ${2 * distribution.accuracyLog}`;
    throw new CodecError('corrupt', reason, startBit);
  }
  const weights: number[] = [];
  const { view } = workspace;
  // Weight n comes from a state that is reached from the state of weight n - 2. The first two are read outright.
  let bitCount = distribution.accuracyLog;
  let baseline = 0;
  let otherBitCount = bitCount;
  let otherBaseline = 0;
  while (bitCount <= unreadBits) {
    unreadBits -= bitCount;
    const byteIndex = unreadBits >> 3;
    const pair = bytes[byteIndex] | (bytes[Math.min(byteIndex + 1, bytes.length - 1)] << 8);
    const state = baseline + ((pair >> (unreadBits & 7)) & ((1 << bitCount) - 1));
    const entry = WEIGHT_TABLE + state * STATE_BYTES;
    const weight = view.getUint8(entry + STATE_SYMBOL);
    if (table) {
      const value = `${state}: weight ${weight} for ${describeByte(weights.length)}`;
      trace.field(
        parts.WEIGHT_STATE,
        startBit + unreadBits,
        startBit + unreadBits + bitCount,
        value,
        handle + state,
      );
      table.visits.push(state);
    }
    if (weights.push(weight) > MOST_STORED_WEIGHTS) {
      const reason = `The Huffman weight stream holds more than the ${MOST_STORED_WEIGHTS} weights allowed`;
      throw new CodecError('corrupt', reason, startBit + unreadBits);
    }
    bitCount = otherBitCount;
    baseline = otherBaseline;
    otherBitCount = view.getUint8(entry + STATE_NEXT_BITS);
    otherBaseline = view.getUint16(entry + STATE_NEXT_BASELINE, true) >> STATE_SHIFT;
  }
  trace?.field(parts.WEIGHT_LEFTOVER, startBit, startBit + unreadBits);
  trace?.close();
  return weights;
}

/** §4.2.1: the last weight is the one that brings the sum of 2^(weight - 1) to a power of two. */
export function completeCode(stored: number[], origin: number): HuffmanCode {
  const weights = new Uint8Array(stored.length + 1);
  weights.set(stored);
  let total = 0;
  for (let symbol = 0; symbol < stored.length; symbol++) {
    total += (1 << stored[symbol]) >> 1;
  }
  if (total === 0)
    throw new CodecError('corrupt', 'Every Huffman weight is 0, but a code needs two symbols', origin);
  const maxBits = floorLog2(total) + 1;
  if (maxBits > LONGEST_ACCEPTED_CODE) {
    throw new CodecError(
      'corrupt',
      `The Huffman weights make codes of ${maxBits} bits, over the ${LONGEST_ACCEPTED_CODE} allowed`,
      origin,
    );
  }
  const missing = (1 << maxBits) - total;
  if ((missing & (missing - 1)) !== 0) {
    const reason = `The Huffman weights leave ${missing} of ${1 << maxBits} for the last symbol, but that must be a power of two`;
    throw new CodecError('corrupt', reason, origin);
  }
  weights[stored.length] = floorLog2(missing) + 1;
  return { weights, maxBits, origin };
}
