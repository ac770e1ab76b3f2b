/** Huffman tree descriptions: RFC 8878 §4.2.1, with a third form and, up to v0.5, another end to coded weights. */
import type { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError } from '../../../core/errors.ts';
import { describeByte } from '../../../core/units.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import type { HuffmanCode } from '../decoder/entropy-state.ts';
import { readDistribution } from '../decoder/fse-description.ts';
import { completeCode, readPlainWeights } from '../decoder/huffman-description.ts';
import * as rfcParts from '../parts/literals.ts';
import { WEIGHT_TABLE } from '../parts/sequences.ts';
import { BackwardReader } from './backward-reader.ts';
import { buildTable, describeTable } from './fse.ts';
import * as parts from './parts.ts';
import type { Version } from './versions.ts';

const FIRST_PLAIN_HEADER = 128;
const FIRST_UNIFORM_HEADER = 242;
const UNIFORM_COUNTS = [1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128];
const LARGEST_WEIGHT = 12;
const MAX_WEIGHT_ACCURACY_LOG = 12;
const MOST_STORED_WEIGHTS = 255;

export interface HuffmanDecoder extends HuffmanCode {
  /** By symbol. */
  readonly lengths: Uint8Array;
  readonly codes: Uint16Array;
  /** By the next `maxBits` bits of a stream. */
  readonly symbols: Uint8Array;
}

export function readHuffmanDecoder(bits: BitReader, version: Version, trace?: BlockTrace): HuffmanDecoder {
  const origin = bits.bitOffset;
  const header = bits.read(8, 'The Huffman tree description');
  trace?.open(rfcParts.TREE);
  trace?.field(parts.TREE_HEADER, origin, origin + 8, header);
  const stored =
    header >= FIRST_UNIFORM_HEADER
      ? new Array<number>(UNIFORM_COUNTS[header - FIRST_UNIFORM_HEADER]).fill(1)
      : header >= FIRST_PLAIN_HEADER
        ? readPlainWeights(bits, header - FIRST_PLAIN_HEADER + 1, trace)
        : readCodedWeights(bits.section(header, 'the Huffman weights', origin), version, trace);
  trace?.close();
  return assignCodes(completeCode(stored, origin));
}

/** Two states take turns. The first two readings give the states outright. */
function readCodedWeights(bits: BitReader, { weightsEndAtZero }: Version, trace?: BlockTrace): number[] {
  trace?.open(WEIGHT_TABLE);
  const table = buildTable(
    readDistribution(bits, 'Huffman weight', LARGEST_WEIGHT + 1, MAX_WEIGHT_ACCURACY_LOG, trace),
  );
  trace?.close();
  trace?.open(rfcParts.WEIGHT_STREAM);
  const stream = new BackwardReader(bits.rest('the weight stream'), 'The Huffman weight stream', trace);
  const readings: { state: number; startBit: number; endBit: number }[] = [];
  const outright = { baseline: 0, bitCount: table.accuracyLog };
  const spareReadings = weightsEndAtZero ? 2 : 0;
  for (;;) {
    const inTurn = readings.at(-2)?.state;
    const { baseline, bitCount } = inTurn === undefined ? outright : table.states[inTurn];
    const hasEnded = weightsEndAtZero ? stream.bitsLeft === 0 && inTurn === 0 : bitCount > stream.bitsLeft;
    if (hasEnded && inTurn !== undefined) break;
    const endBit = stream.bitOffset;
    readings.push({ state: baseline + stream.read(bitCount), startBit: stream.bitOffset, endBit });
    if (readings.length - spareReadings > MOST_STORED_WEIGHTS) {
      const reason = `The Huffman weight stream holds more than the ${MOST_STORED_WEIGHTS} weights allowed`;
      throw new CodecError('corrupt', reason, stream.bitOffset);
    }
  }
  const visits = readings.slice(0, readings.length - spareReadings).map(({ state }) => state);
  const weights = visits.map((state) => table.states[state].symbol);
  if (trace) {
    const handle = trace.table({
      ...describeTable(table, 'compressed'),
      title: 'Huffman weights',
      drivesSequences: false,
      symbolName: (weight) => `weight ${weight}`,
      visits,
    });
    readings.forEach(({ state, startBit, endBit }, symbol) => {
      const isWeight = symbol < weights.length;
      const value = isWeight ? `${state}: weight ${weights[symbol]} for ${describeByte(symbol)}` : state;
      const type = isWeight ? rfcParts.WEIGHT_STATE : parts.FINAL_WEIGHT_STATE;
      trace.field(type, startBit, endBit, value, handle + state);
    });
    trace.field(rfcParts.WEIGHT_LEFTOVER, stream.bitOffset - stream.bitsLeft, stream.bitOffset);
    trace.close();
  }
  const { state: lastState } = readings[readings.length - 1];
  if (weightsEndAtZero && lastState !== 0) {
    const reason = `The Huffman weight stream ends with a state of ${lastState}, but both must be 0`;
    throw new CodecError('corrupt', reason, stream.bitOffset);
  }
  return weights;
}

/** §4.2.1.3: the longest codes come first. */
function assignCodes(code: HuffmanCode): HuffmanDecoder {
  const { weights, maxBits } = code;
  const lengths = weights.map((weight) => weight && maxBits + 1 - weight);
  const codes = new Uint16Array(weights.length);
  const symbols = new Uint8Array(1 << maxBits);
  for (let weight = 1, filled = 0; weight <= maxBits; weight++) {
    for (let symbol = 0; symbol < weights.length; symbol++) {
      if (weights[symbol] !== weight) continue;
      codes[symbol] = filled >> (weight - 1);
      symbols.fill(symbol, filled, (filled += 1 << (weight - 1)));
    }
  }
  return { ...code, lengths, codes, symbols };
}
