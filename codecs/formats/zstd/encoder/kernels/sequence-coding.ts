/** Turns matches into codes and extra bits, RFC 8878 §3.1.1.3.2.1.1, and counts the codes. */
import { countSymbol } from '../../../../entropy/kernels/histogram.ts';
import {
  SEQUENCE_BYTES,
  SEQUENCE_DISTANCE,
  SEQUENCE_LENGTH,
  SEQUENCE_START,
} from '../../../../lz/kernels/layout.ts';
import { matchEndOf, matchStartOf } from '../../../../lz/kernels/matches.ts';
import { repeatOffset, setRepeatOffsets } from './entropy-state.ts';
import {
  ALPHABET_COUNT,
  CODE_HISTOGRAMS,
  CODED_BYTES,
  CODED_EXTRA_BIT_COUNT,
  CODED_LITERAL_LENGTH_CODE,
  CODED_MATCH_LENGTH_CODE,
  CODED_OFFSET_CODE,
  CODED_SEQUENCES,
  LISTED_LENGTHS,
  LITERAL_LENGTH_ALPHABET,
  LITERAL_LENGTH_CODES,
  MATCH_LENGTH_ALPHABET,
  MATCH_LENGTH_CODES,
  MAX_CODES,
  MIN_MATCH_BYTES,
  OFFSET_ALPHABET,
  WORKING_STATE,
} from './layout.ts';

/** Long lengths have a code for each power of two: its logarithm plus this. */
const LONG_LITERAL_LENGTH_CODES: u32 = 19;
const LONG_MATCH_LENGTH_CODES: u32 = 36;

// @inline
function longLengthEntry(value: u32, firstCode: u32): u32 {
  const log = 31 - clz(value);
  return (firstCode + log) | (log << 8) | ((value - (1 << log)) << 16);
}

/** The code, the count of extra bits << 8, and their value << 16. */
// @inline
export function literalLengthEntry(length: u32): u32 {
  if (length < u32(LISTED_LENGTHS)) return load<u32>(length << 2, LITERAL_LENGTH_CODES);
  return longLengthEntry(length, LONG_LITERAL_LENGTH_CODES);
}

/** Like `literalLengthEntry`. */
// @inline
export function matchLengthEntry(length: u32): u32 {
  if (length < u32(LISTED_LENGTHS)) return load<u32>(length << 2, MATCH_LENGTH_CODES);
  return longLengthEntry(length - MIN_MATCH_BYTES, LONG_MATCH_LENGTH_CODES);
}

/** The Offset_Value for a distance, §3.1.1.5. Without literals, the repeat codes shift by one. */
// @inline
export function offsetValueOf(distance: u32, literalLength: u32, first: u32, second: u32, third: u32): u32 {
  const shift = u32(literalLength == 0);
  // Selects, since repeats cannot be predicted. Each overrides those before it, so the lowest code wins.
  let value = select<u32>(3, distance + 3, distance == first - shift);
  value = select<u32>(3 - shift, value, distance == third);
  value = select<u32>(2 - shift, value, distance == second);
  // One comparison for two conditions: the distance is the first, and there are literals.
  return select<u32>(1, value, ((distance ^ first) | shift) == 0);
}

/** Gives `target` the repeat offsets that follow those of `source` after a match. Only whether there are literals counts. */
// @inline
export function moveRepeatOffsets(target: usize, source: usize, distance: u32, literalLength: u32): void {
  const first = repeatOffset(source, 0);
  const second = repeatOffset(source, 1);
  const third = repeatOffset(source, 2);
  const rank = offsetValueOf(distance, literalLength, first, second, third) + u32(literalLength == 0);
  // The offsets ahead of the one used move back a place, by selects, since the rank cannot be predicted.
  setRepeatOffsets(
    target,
    distance,
    select<u32>(first, second, rank > 1),
    select<u32>(second, third, rank > 2),
  );
}

/** Moves a state's repeat offsets on past some sequences, whose literals begin at `start`. */
export function followSequences(state: usize, start: usize, firstSequence: usize, endSequence: usize): void {
  for (let sequence = firstSequence; sequence < endSequence; sequence += SEQUENCE_BYTES) {
    moveRepeatOffsets(
      state,
      state,
      load<u32>(sequence, SEQUENCE_DISTANCE),
      u32(matchStartOf(sequence) - start),
    );
    start = matchEndOf(sequence);
  }
}

// @inline
export function codeHistogramOf(alphabet: u32): usize {
  return CODE_HISTOGRAMS + alphabet * MAX_CODES * 4;
}

/** Fills `CODED_SEQUENCES` and `CODE_HISTOGRAMS`, and moves the working state's repeat offsets on. */
export function codeSequences(start: usize, firstSequence: usize, endSequence: usize): void {
  memory.fill(CODE_HISTOGRAMS, 0, ALPHABET_COUNT * MAX_CODES * 4);
  let first = repeatOffset(WORKING_STATE, 0);
  let second = repeatOffset(WORKING_STATE, 1);
  let third = repeatOffset(WORKING_STATE, 2);
  let position = u32(start);
  let coded: usize = CODED_SEQUENCES;
  for (let sequence = firstSequence; sequence < endSequence; sequence += SEQUENCE_BYTES) {
    const literalLength = load<u32>(sequence, SEQUENCE_START) - position;
    const matchLength = load<u32>(sequence, SEQUENCE_LENGTH);
    const distance = load<u32>(sequence, SEQUENCE_DISTANCE);
    position += literalLength + matchLength;

    const offsetValue = offsetValueOf(distance, literalLength, first, second, third);
    const rank = offsetValue + u32(literalLength == 0);
    // As in `moveRepeatOffsets`, but in locals, so that the next sequence waits for no store.
    third = select<u32>(second, third, rank > 2);
    second = select<u32>(first, second, rank > 1);
    first = distance;
    // The highest set bit. `31 ^` equals `31 -` here, and can cancel the XOR with which x86 makes a `clz`.
    const offsetCode = 31 ^ clz(offsetValue);
    store<u8>(coded, offsetCode, CODED_OFFSET_CODE);
    countSymbol(codeHistogramOf(OFFSET_ALPHABET), offsetCode);
    let extraBits = u64(offsetValue ^ (1 << offsetCode));
    let extraBitCount = offsetCode;

    let entry = matchLengthEntry(matchLength);
    store<u8>(coded, entry, CODED_MATCH_LENGTH_CODE);
    countSymbol(codeHistogramOf(MATCH_LENGTH_ALPHABET), entry & 0xff);
    // No mask on `entry >> 8`: a shift reads only its low 6 bits, and only the low byte of the count is stored.
    extraBits = (extraBits << (entry >> 8)) | (entry >> 16);
    extraBitCount += entry >> 8;

    entry = literalLengthEntry(literalLength);
    store<u8>(coded, entry, CODED_LITERAL_LENGTH_CODE);
    countSymbol(codeHistogramOf(LITERAL_LENGTH_ALPHABET), entry & 0xff);
    store<u64>(coded, (extraBits << (entry >> 8)) | (entry >> 16));
    store<u8>(coded, extraBitCount + (entry >> 8), CODED_EXTRA_BIT_COUNT);
    coded += CODED_BYTES;
  }
  setRepeatOffsets(WORKING_STATE, first, second, third);
}
