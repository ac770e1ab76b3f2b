import type { BitReader } from '../../../bits/bit-reader.ts';
import { floorLog2 } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { MIN_ACCURACY_LOG } from '../constants.ts';
import * as parts from '../parts/sequences.ts';
import type { Distribution } from './entropy-state.ts';

const WHAT = 'An FSE table description';

/** FSE Table Description, RFC 8878 §4.1.1. The counts that it returns add up to the table's size. */
export function readDistribution(
  bits: BitReader,
  name: string,
  symbolLimit: number,
  maxAccuracyLog: number,
  trace?: FieldTrace,
): Distribution {
  const origin = bits.bitOffset;
  const accuracyLog = bits.read(4, WHAT) + MIN_ACCURACY_LOG;
  trace?.field(parts.ACCURACY_LOG, origin, bits.bitOffset, accuracyLog);
  if (accuracyLog > maxAccuracyLog) {
    const reason = `The Accuracy_Log of the ${name} table is ${accuracyLog}, over the ${maxAccuracyLog} allowed`;
    throw new CodecError('corrupt', reason, origin);
  }

  const counts: number[] = [];
  for (let statesLeft = 1 << accuracyLog; statesLeft > 0;) {
    const start = bits.bitOffset;
    const count = readBounded(bits, statesLeft + 1) - 1;
    trace?.field(parts.PROBABILITY, start, bits.bitOffset, `${count} for symbol ${counts.length}`);
    if (counts.length >= symbolLimit) {
      const reason = `The ${name} table reaches symbol ${counts.length}, but the last allowed is ${symbolLimit - 1}`;
      throw new CodecError('corrupt', reason, start);
    }
    counts.push(count);
    statesLeft -= Math.abs(count);
    for (let zeros = count === 0 ? 3 : 0; zeros === 3 && counts.length <= symbolLimit;) {
      zeros = bits.read(2, WHAT);
      trace?.field(parts.ZERO_RUN, bits.bitOffset - 2, bits.bitOffset, zeros);
      for (let added = 0; added < zeros; added++) counts.push(0);
    }
  }
  const paddingStart = bits.bitOffset;
  bits.align();
  trace?.field(parts.TABLE_PADDING, paddingStart, bits.bitOffset);
  return { accuracyLog, counts, origin };
}

/** A number from 0 to `largest`. The bit patterns that no number needs let the smallest ones save a bit. */
function readBounded(bits: BitReader, largest: number): number {
  const shortBits = floorLog2(largest);
  const shortValues = (2 << shortBits) - 1 - largest;
  const pattern = bits.peek(shortBits + 1);
  const lowBits = pattern & ((1 << shortBits) - 1);
  const isShort = lowBits < shortValues;
  bits.skip(isShort ? shortBits : shortBits + 1, WHAT);
  return isShort || pattern === lowBits ? lowBits : pattern - shortValues;
}
