/** A greedy parse whose choices, down to when it gives up and stores the input, give QuickLZ 1.5.0's own bytes. */
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { commonLength } from '../../lz/match.ts';
import { Output } from '../../lz/output.ts';
import {
  CONTROL_WORD_BYTES,
  MATCH_FORMS,
  MAX_DISTANCE,
  MIN_BODY_BYTES,
  MIN_MATCH_BYTES,
  SLOT_COUNT,
  slotOf,
  TOKENS_PER_CONTROL_WORD,
} from './constants.ts';

const FIXED_FLAGS = 0x40;
const SMALLEST_LONG_HEADER_INPUT = 216;
const MAX_MATCH_BYTES = 255;
const PLACES_PER_SLOT = 16;
/** The original decoder relies on these three: a match starts and ends this far from the end, and is this far back. */
const START_MARGIN_BYTES = 11;
const END_MARGIN_BYTES = 4;
const MIN_DISTANCE = 3;

/** Writes a match for `position` and returns its length, or returns 0. It is called at every token. */
type Matcher = (position: number, maxLength: number) => number;

export function* encode(input: Input, { level }: Settings): Coding {
  const data = yield* input.readAll(WHOLE_INPUT_LIMITS.encode, 'QuickLZ');
  if (data.length === 0) return;
  const output = new Output();
  const isCompressed = writeBody(data, output, (level === 1 ? slotMatcher : distanceMatcher)(data, output));
  const body = isCompressed ? output.view() : data;
  const sizeBytes = data.length < SMALLEST_LONG_HEADER_INPUT ? 1 : 4;
  const flags = FIXED_FLAGS | (level << 2) | (sizeBytes === 4 ? 2 : 0) | Number(isCompressed);
  const packetBytes = 1 + 2 * sizeBytes + body.length;
  yield { kind: 'expect-output', byteCount: packetBytes };
  yield concatBytes([[flags], littleEndian(packetBytes, sizeBytes), littleEndian(data.length, sizeBytes)]);
  yield body;
}

/** Returns false on giving up, which it does if past the middle it has saved less than a 32nd. */
function writeBody(data: Uint8Array, output: Output, writeMatch: Matcher): boolean {
  const lastMatchStart = data.length - START_MARGIN_BYTES;
  for (let position = 0; position < data.length;) {
    const isLate = position > data.length >> 1 && position <= lastMatchStart;
    if (isLate && output.end > position - (position >> 5)) return false;
    const wordAt = output.end;
    writeNumber(output, 1 << TOKENS_PER_CONTROL_WORD, CONTROL_WORD_BYTES);
    for (let token = 0; token < TOKENS_PER_CONTROL_WORD && position < data.length; token++) {
      const maxLength = Math.min(MAX_MATCH_BYTES, data.length - END_MARGIN_BYTES - position);
      const length = position <= lastMatchStart ? writeMatch(position, maxLength) : 0;
      if (length === 0) output.push(data[position++]);
      else output.bytes[wordAt + (token >> 3)] |= 1 << (token & 7);
      position += length;
    }
  }
  while (output.end < MIN_BODY_BYTES) output.push(0);
  return true;
}

/** Level 1: one candidate in each slot. The decoder finds the same one, from a table of its own. */
function slotMatcher(data: Uint8Array, output: Output): Matcher {
  const slots = new Int32Array(SLOT_COUNT);
  let literalStart = 0;
  // In a run, the decoder's slot holds the position three back, which gives the same bytes.
  const isInRun = (position: number): boolean =>
    position > 3 &&
    position - literalStart >= 3 &&
    commonLength(data, position - 3, data, position - 2, 6) === 6;
  return (position, maxLength) => {
    const slot = slotOf(data, position);
    const source = slots[slot];
    const distance = position - source;
    slots[slot] = position;
    if (source === 0 || (distance < MIN_DISTANCE && !(distance === 1 && isInRun(position)))) return 0;
    const length = commonLength(data, source, data, position, maxLength);
    if (length < MIN_MATCH_BYTES) return 0;
    if (length - 2 <= 15) writeNumber(output, (slot << 4) | (length - 2), 2);
    else writeNumber(output, (length << 16) | (slot << 4), 3);
    literalStart = position + length;
    return length;
  };
}

/** Level 3: the longest of the latest 16 candidates in a slot, and the nearest among equals. */
function distanceMatcher(data: Uint8Array, output: Output): Matcher {
  const places = new Int32Array(SLOT_COUNT * PLACES_PER_SLOT);
  const counters = new Uint8Array(SLOT_COUNT);
  const enter = (position: number): void => {
    const slot = slotOf(data, position);
    places[slot * PLACES_PER_SLOT + (counters[slot]++ % PLACES_PER_SLOT)] = position;
  };
  return (position, maxLength) => {
    const slot = slotOf(data, position);
    let bestLength = MIN_MATCH_BYTES;
    let bestDistance = MAX_DISTANCE;
    for (let place = Math.min(counters[slot], PLACES_PER_SLOT) - 1; place >= 0; place--) {
      const source = places[slot * PLACES_PER_SLOT + place];
      const distance = position - source;
      if (distance < MIN_DISTANCE || data[source + bestLength - 1] !== data[position + bestLength - 1])
        continue;
      const length = commonLength(data, source, data, position, maxLength);
      if (length < bestLength || (length === bestLength && distance > bestDistance)) continue;
      bestLength = length;
      bestDistance = distance;
    }
    enter(position);
    if (bestDistance >= MAX_DISTANCE) return 0;
    for (let inside = 1; inside < bestLength; inside++) enter(position + inside);
    writeDistanceMatch(output, bestLength, bestDistance);
    return bestLength;
  };
}

function writeDistanceMatch(output: Output, length: number, distance: number): void {
  for (const { byteCount, tag, tagBits, lengthBits, lengthBias } of MATCH_FORMS) {
    const distanceShift = tagBits + lengthBits;
    if ((length - lengthBias) >> lengthBits > 0 || distance >> (byteCount * 8 - distanceShift) > 0) continue;
    return writeNumber(
      output,
      tag | ((length - lengthBias) << tagBits) | (distance << distanceShift),
      byteCount,
    );
  }
}

function writeNumber(output: Output, value: number, byteCount: number): void {
  for (let shift = 0; shift < byteCount * 8; shift += 8) output.push((value >>> shift) & 0xff);
}
