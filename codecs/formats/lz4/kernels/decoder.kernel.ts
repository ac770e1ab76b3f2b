/**
 * Decodes the sequences of a block (LZ4 Block Format, "Compressed block format").
 *
 * A quick loop takes sequences that lie well inside both buffers, copying 16 bytes at a time. It leaves whatever is
 * near an end or faulty to a careful step, which alone decides why decoding stops.
 */
import { patternBefore, patternStride } from '../../../lz/kernels/patterns.ts';
import {
  BAD_OFFSET,
  BLOCK_DONE,
  CUT_AT_TOKEN,
  CUT_IN_LENGTH,
  CUT_IN_LITERALS,
  CUT_IN_OFFSET,
  EXTENDED_LENGTH,
  MAX_OFFSET,
  MIN_MATCH_BYTES,
  OUTPUT_FULL,
  TRACE_RECORD_BYTES,
} from './layout.ts';

export { xxh32, xxh32Digest, xxh32Reset, xxh32Update } from '../../../checksums/kernels/xxh32.ts';

/** More than a sequence reads or writes when neither of its lengths is extended. */
const QUICK_MARGIN_BYTES: usize = 40;
const KEEP_GOING = -1;

let sourceCursor: usize = 0;
let outputCursor: usize = 0;
let traceCursor: usize = 0;
let fieldCursor: usize = 0;
let faultValue: u64 = 0;
let carefulMatchLength: usize = 0;

/** After `OUTPUT_FULL`, the token to resume from. After a fault, the faulty field. */
export function sourceStop(): usize {
  return sourceCursor;
}

export function outputStop(): usize {
  return outputCursor;
}

export function traceStop(): usize {
  return traceCursor;
}

/** The bytes that the next sequence makes, the literal length that is cut or ends the block, or the bad offset. */
export function stopValue(): f64 {
  return f64(faultValue);
}

/** That of the block's last match if few literals follow it, since the quick loop stops well before those. */
export function lastMatchLength(): usize {
  return carefulMatchLength;
}

// @inline
function record(token: usize, literalLength: usize, matchLength: usize, offset: usize): void {
  store<u32>(traceCursor, token);
  store<u32>(traceCursor, literalLength, 4);
  store<u32>(traceCursor, matchLength, 8);
  store<u32>(traceCursor, offset, 12);
  traceCursor += TRACE_RECORD_BYTES;
}

// @inline
function copy32(target: usize, from: usize): void {
  v128.store(target, v128.load(from));
  v128.store(target, v128.load(from, 16), 16);
}

/** Writes up to 64 bytes whatever the count: most copies then need no loop, whose end would be mispredicted. */
// @inline
function copyForward(target: usize, from: usize, byteCount: usize): void {
  copy32(target, from);
  copy32(target + 32, from + 32);
  for (let copied: usize = 64; copied < byteCount; copied += 32) copy32(target + copied, from + copied);
}

// @inline
function copyMatch(target: usize, offset: usize, byteCount: usize): void {
  if (offset >= 16) {
    copyForward(target, target - offset, byteCount);
  } else {
    const pattern = patternBefore(target, offset);
    const stride = patternStride(offset);
    let copied: usize = 0;
    do {
      v128.store(target + copied, pattern);
      v128.store(target + copied + stride, pattern);
      copied += stride << 1;
    } while (copied < byteCount);
  }
}

/** Completes a token's half from the bytes at `fieldCursor`, which ends up past `sourceEnd` if they are cut. */
function readLength(half: u32, sourceEnd: usize): u64 {
  let length = u64(half);
  if (half != EXTENDED_LENGTH) return length;
  while (fieldCursor++ < sourceEnd) {
    const byte = load<u8>(fieldCursor - 1);
    length += u64(byte);
    if (byte != 255) break;
  }
  return length;
}

function stopAt(status: i32, field: usize, value: u64): i32 {
  sourceCursor = field;
  faultValue = value;
  return status;
}

/** One sequence, with every check. The literals before a fault are still written. */
function decodeCarefully(sourceEnd: usize, outputEnd: usize, historyStart: usize, trace: bool): i32 {
  const tokenAt = sourceCursor;
  if (tokenAt >= sourceEnd) return CUT_AT_TOKEN;
  const token = u32(load<u8>(tokenAt));
  fieldCursor = tokenAt + 1;
  const declaredLiterals = readLength(token >> 4, sourceEnd);
  if (fieldCursor > sourceEnd) return stopAt(CUT_IN_LENGTH, tokenAt + 1, 0);
  const literals = fieldCursor;
  const literalLength = usize(min(declaredLiterals, u64(sourceEnd - literals)));
  const offsetAt = literals + literalLength;

  let status = KEEP_GOING;
  let offset: usize = 0;
  let matchLength: u64 = 0;
  if (u64(literalLength) < declaredLiterals) status = stopAt(CUT_IN_LITERALS, literals, declaredLiterals);
  else if (offsetAt == sourceEnd) status = stopAt(BLOCK_DONE, sourceEnd, declaredLiterals);
  else if (offsetAt + 2 > sourceEnd) status = stopAt(CUT_IN_OFFSET, offsetAt, 0);
  else {
    offset = usize(load<u16>(offsetAt));
    fieldCursor = offsetAt + 2;
    const declaredMatch = readLength(token & 15, sourceEnd) + MIN_MATCH_BYTES;
    // An offset of 0 wraps to the largest number, so one comparison rejects it and any that is too far.
    if (offset - 1 >= outputCursor + literalLength - historyStart)
      status = stopAt(BAD_OFFSET, offsetAt, offset);
    else if (fieldCursor > sourceEnd) status = stopAt(CUT_IN_LENGTH, offsetAt + 2, 0);
    else matchLength = declaredMatch;
  }

  const madeBytes = u64(literalLength) + matchLength;
  if (madeBytes > u64(outputEnd - outputCursor)) return stopAt(OUTPUT_FULL, tokenAt, madeBytes);
  memory.copy(outputCursor, literals, literalLength);
  if (status == KEEP_GOING) {
    copyMatch(outputCursor + literalLength, offset, usize(matchLength));
    sourceCursor = fieldCursor;
    carefulMatchLength = usize(matchLength);
  }
  outputCursor += usize(madeBytes);
  if (trace && status <= BLOCK_DONE) record(tokenAt, literalLength, usize(matchLength), offset);
  return status;
}

/**
 * Advances the cursors over whole sequences, up to the first that needs care. With `hasFullHistory` no offset can reach
 * too far, and one of 0 is caught among the overlapping matches, so the commonest sequence needs no check of its own.
 */
// @inline
function decodeQuickly(
  sourceLimit: usize,
  outputLimit: usize,
  historyStart: usize,
  hasFullHistory: bool,
  trace: bool,
): void {
  let source = sourceCursor;
  let output = outputCursor;
  while (source < sourceLimit && output < outputLimit) {
    const token = usize(load<u8>(source));
    let literalLength = token >> 4;
    let nextToken = source + 3 + literalLength;
    // One vector covers any literals that the token alone can count, so it is copied before they are looked at.
    v128.store(output, v128.load(source, 1));
    if (literalLength == EXTENDED_LENGTH) {
      const extension = usize(load<u8>(source, 1));
      literalLength += extension;
      nextToken += extension + 1;
      if (extension == 255 || nextToken >= sourceLimit || output + literalLength >= outputLimit) break;
      copyForward(output, source + 2, literalLength);
    }

    const target = output + literalLength;
    const offset = usize(load<u16>(nextToken - 2));
    const from = target - offset;
    let matchLength = (token & 15) + MIN_MATCH_BYTES;
    if (!hasFullHistory && from < historyStart) break;
    if (matchLength == EXTENDED_LENGTH + MIN_MATCH_BYTES) {
      const extension = usize(load<u8>(nextToken++));
      matchLength += extension;
      if (extension == 255 || offset == 0 || target + matchLength >= outputLimit) break;
      copyMatch(target, offset, matchLength);
    } else if (offset >= matchLength) {
      // 18 bytes cover any match that the token alone can count, so there is no loop.
      v128.store(target, v128.load(from));
      store<u16>(target, load<u16>(from, 16), 16);
    } else {
      if (offset == 0) break;
      copyMatch(target, offset, matchLength);
    }
    if (trace) record(source, literalLength, matchLength, offset);
    source = nextToken;
    output = target + matchLength;
  }
  sourceCursor = source;
  outputCursor = output;
}

// @inline
function decodeUntilStop(
  source: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  historyStart: usize,
  trace: bool,
): i32 {
  const sourceLimit = sourceEnd - QUICK_MARGIN_BYTES;
  const outputLimit = outputEnd - QUICK_MARGIN_BYTES;
  const fullHistoryAt = historyStart + MAX_OFFSET;
  sourceCursor = source;
  outputCursor = output;
  let status = KEEP_GOING;
  while (status == KEEP_GOING) {
    // Each call is inlined with a constant, so the first is compiled without the check of the offset.
    if (outputCursor >= fullHistoryAt) decodeQuickly(sourceLimit, outputLimit, historyStart, true, trace);
    else decodeQuickly(sourceLimit, min(outputLimit, fullHistoryAt), historyStart, false, trace);
    status = decodeCarefully(sourceEnd, outputEnd, historyStart, trace);
  }
  return status;
}

/** Matches may reach back to `historyStart`. Returns why it stopped. */
export function decodeSequences(
  source: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  historyStart: usize,
): i32 {
  return decodeUntilStop(source, sourceEnd, output, outputEnd, historyStart, false);
}

/** Also writes a record of each sequence to `records`, which needs room for one per 3 bytes of source, and one more. */
export function traceSequences(
  source: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  historyStart: usize,
  records: usize,
): i32 {
  traceCursor = records;
  return decodeUntilStop(source, sourceEnd, output, outputEnd, historyStart, true);
}
