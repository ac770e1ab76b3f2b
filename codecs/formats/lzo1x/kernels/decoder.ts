/** Decodes an LZO1X stream. Bytes past the source's end may be loaded, but are never acted on. */
import { copyBack, copyWide } from '../../../lz/kernels/copies.ts';
import {
  BAD_DISTANCE,
  CUT_AT_INSTRUCTION,
  CUT_IN_INSTRUCTION,
  CUT_IN_LITERALS,
  DONE,
  FAR_FIELD_MAX,
  FAR_MATCH,
  FIRST_LITERALS_BASE,
  MIDDLE_FIELD_MAX,
  MIDDLE_MATCH,
  MIDDLE_REACH,
  NEAR_MATCH,
  NEAR_REACH,
  OUTPUT_FULL,
  RECORD_WORDS,
  RUN_FIELD_MAX,
  SHORTEST_RUN,
} from './layout.ts';

/** Longer than any output, and safe to add to. */
const LONGEST_LENGTH: u64 = 0x7fffff00;

let sourceCursor: usize = 0;
let outputCursor: usize = 0;
let recordCursor: usize = 0;
let faultValue: usize = 0;
let extensionEnd: usize = 0;

/** The end of the end marker or, after a fault, the faulty instruction. */
export function sourceStop(): usize {
  return sourceCursor;
}

export function outputStop(): usize {
  return outputCursor;
}

/** After BAD_DISTANCE or OUTPUT_FULL, the last record is of the instruction that was refused. */
export function recordStop(): usize {
  return recordCursor;
}

/** The bad distance, or the length that is cut or does not fit. */
export function stopValue(): usize {
  return faultValue;
}

function stop(status: i32, source: usize, output: usize, value: usize): i32 {
  sourceCursor = source;
  outputCursor = output;
  faultValue = value;
  return status;
}

function record(start: usize, end: usize, length: usize, distance: usize): void {
  store<u32>(recordCursor, start);
  store<u32>(recordCursor, end, 4);
  store<u32>(recordCursor, length, 8);
  store<u32>(recordCursor, distance, 12);
  recordCursor += 4 * RECORD_WORDS;
}

/** Each zero byte adds 255, and the first other byte adds itself. Sets `extensionEnd`. */
function readExtension(start: usize, sourceEnd: usize): usize {
  let cursor = start;
  while (cursor < sourceEnd && load<u8>(cursor) == 0) cursor++;
  extensionEnd = cursor + 1;
  return usize(min(255 * u64(cursor - start) + u64(load<u8>(cursor)), LONGEST_LENGTH));
}

/** Literals that pass the end of the source or of the output. What there is of cut ones is still written. */
function stopInLiterals(
  instruction: usize,
  literals: usize,
  length: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  records: bool,
): i32 {
  const present = min(length, sourceEnd - literals);
  if (records) record(instruction, literals, present, 0);
  if (present > outputEnd - output) return stop(OUTPUT_FULL, instruction, output, length);
  memory.copy(output, literals, present);
  return stop(CUT_IN_LITERALS, instruction, output + present, length);
}

// @inline
function decodeUntilStop(
  sourceStart: usize,
  sourceEnd: usize,
  outputStart: usize,
  outputEnd: usize,
  records: bool,
): i32 {
  let source = sourceStart;
  let output = outputStart;
  /** The literals that the last instruction copied. */
  let literalCount: usize = 0;
  if (source < sourceEnd && load<u8>(source) > u8(FIRST_LITERALS_BASE)) {
    literalCount = usize(load<u8>(source++)) - FIRST_LITERALS_BASE;
    if (literalCount > min(sourceEnd - source, outputEnd - output))
      return stopInLiterals(sourceStart, source, literalCount, sourceEnd, output, outputEnd, records);
    if (records) record(sourceStart, source, literalCount, 0);
    copyWide(output, source, literalCount);
    source += literalCount;
    output += literalCount;
  }

  while (source < sourceEnd) {
    const instruction = source;
    const code = usize(load<u8>(source++));
    let length: usize;
    let distance: usize;
    let isEnd = false;
    if (code >= usize(NEAR_MATCH)) {
      length = (code >> 5) + 1;
      distance = 1 + ((code >> 2) & 7) + (usize(load<u8>(source++)) << 3);
    } else if (code >= usize(FAR_MATCH)) {
      // Middle and far matches share one path, and differ by selects, because their order cannot be predicted.
      const isMiddle = code & MIDDLE_MATCH;
      const fieldMax = select<usize>(MIDDLE_FIELD_MAX, FAR_FIELD_MAX, isMiddle);
      length = code & fieldMax;
      if (length == 0) {
        length = fieldMax + readExtension(source, sourceEnd);
        source = extensionEnd;
      }
      length += 2;
      distance =
        (usize(load<u16>(source)) >> 2) + select<usize>(1, ((code & 8) << 11) + MIDDLE_REACH, isMiddle);
      source += 2;
      isEnd = distance == usize(MIDDLE_REACH) && isMiddle == 0;
    } else if (literalCount == 0) {
      literalCount = code;
      if (code == 0) {
        literalCount = readExtension(source, sourceEnd) + RUN_FIELD_MAX;
        source = extensionEnd;
        if (source > sourceEnd) return stop(CUT_IN_INSTRUCTION, instruction, output, 0);
      }
      literalCount += SHORTEST_RUN - 1;
      if (literalCount > min(sourceEnd - source, outputEnd - output))
        return stopInLiterals(instruction, source, literalCount, sourceEnd, output, outputEnd, records);
      if (records) record(instruction, source, literalCount, 0);
      copyWide(output, source, literalCount);
      source += literalCount;
      output += literalCount;
      continue;
    } else {
      // 0 or 1, so that the two short forms differ by arithmetic and not by a branch.
      const followsRun = usize(literalCount >= usize(SHORTEST_RUN));
      length = 2 + followsRun;
      distance = 1 + followsRun * NEAR_REACH + (code >> 2) + (usize(load<u8>(source++)) << 2);
    }

    if (source > sourceEnd) return stop(CUT_IN_INSTRUCTION, instruction, output, 0);
    if (records) record(instruction, source, isEnd ? 0 : length, isEnd ? 0 : distance);
    if (isEnd) return stop(DONE, source, output, 0);
    if (distance > output - outputStart) return stop(BAD_DISTANCE, instruction, output, distance);
    if (length > outputEnd - output) return stop(OUTPUT_FULL, instruction, output, length);
    copyBack(output, distance, length);
    output += length;

    // In every form of match, the last byte but one counts up to three literals that follow.
    literalCount = usize(load<u8>(source - 2)) & 3;
    if (literalCount > min(sourceEnd - source, outputEnd - output))
      return stopInLiterals(source, source, literalCount, sourceEnd, output, outputEnd, records);
    if (records && literalCount > 0) record(source, source, literalCount, 0);
    // One word covers any count from 0 to 3, so there is neither a branch nor a loop.
    store<u32>(output, load<u32>(source));
    source += literalCount;
    output += literalCount;
  }
  return stop(CUT_AT_INSTRUCTION, source, output, 0);
}

/**
 * Returns why it stopped. Unless `records` is 0, each instruction is recorded there, which needs room for one record for
 * each byte of source, and one more.
 */
export function decodeInstructions(
  source: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  records: usize,
): i32 {
  recordCursor = records;
  // Each call is inlined with a constant, so plain decoding is compiled without the recording.
  if (records == 0) return decodeUntilStop(source, sourceEnd, output, outputEnd, false);
  return decodeUntilStop(source, sourceEnd, output, outputEnd, true);
}
