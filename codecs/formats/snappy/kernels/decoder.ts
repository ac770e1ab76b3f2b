/**
 * Decodes the elements of a block (Snappy format description, §2).
 *
 * A quick loop treats literals and copies alike, as some bytes from some address, so that it has no branch on the kind
 * of element. It leaves whatever is rare, near an end or faulty to a careful step, which alone decides why to stop.
 */
import { copyBack } from '../../../lz/kernels/copies.ts';
import {
  BAD_OFFSET,
  COPY_1,
  COPY_2,
  COPY_4,
  CUT_IN_LITERAL,
  CUT_IN_TAG,
  DONE,
  FIRST_LONG_LITERAL,
  LITERAL,
  LONGEST_COPY_BYTES,
  OUTPUT_FULL,
  RECORD_WORDS,
} from './layout.ts';

const KEEP_GOING = -1;
/** More than the quick loop reads or writes for one element. */
const QUICK_MARGIN_BYTES: usize = LONGEST_COPY_BYTES + 1;

/** For each tag, four 16-bit numbers. The offset is the masked bytes after the tag, plus the base. */
const TAGS = memory.data(256 * 8, 16);
const LENGTH: usize = 0;
const OFFSET_MASK: usize = 2;
const OFFSET_BASE: usize = 4;
/** Marks the tags that the quick loop cannot take: their offset of 0 is shorter than this length. */
const NEEDS_CARE: usize = 0xffff;
for (let tag: usize = 0; tag < 256; tag++) {
  const entry = TAGS + tag * 8;
  const kind = i32(tag & 3);
  const isRare = kind == COPY_4 || (kind == LITERAL && tag >> 2 >= usize(FIRST_LONG_LITERAL));
  store<u16>(entry, isRare ? NEEDS_CARE : kind == COPY_1 ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1, LENGTH);
  store<u16>(entry, kind == COPY_1 ? 0xff : kind == COPY_2 ? 0xffff : 0, OFFSET_MASK);
  // A literal is given an offset that passes the test for overlap.
  if (!isRare) store<u16>(entry, kind == COPY_1 ? (tag >> 5) << 8 : kind == LITERAL ? 64 : 0, OFFSET_BASE);
}

let sourceCursor: usize = 0;
let outputCursor: usize = 0;
let recordCursor: usize = 0;
let lastLength: u64 = 0;
let lastOffset: usize = 0;

/** After a fault, the tag of the faulty element. */
export function sourceStop(): usize {
  return sourceCursor;
}

export function outputStop(): usize {
  return outputCursor;
}

export function recordStop(): usize {
  return recordCursor;
}

export function faultyLength(): f64 {
  return f64(lastLength);
}

export function faultyOffset(): f64 {
  return f64(lastOffset);
}

// @inline
function record(tagAt: usize, length: usize, offset: usize): void {
  const cursor = recordCursor;
  store<u32>(cursor, tagAt);
  store<u32>(cursor, length, 4);
  store<u32>(cursor, offset, 8);
  recordCursor = cursor + 4 * RECORD_WORDS;
}

/** One element, with every check. What there is of a cut literal is still written. */
function decodeCarefully(sourceEnd: usize, outputStart: usize, outputEnd: usize, records: bool): i32 {
  const tagAt = sourceCursor;
  if (tagAt == sourceEnd) return DONE;
  const tag = usize(load<u8>(tagAt));
  const kind = i32(tag & 3);
  const extraBytes =
    kind == LITERAL ? usize(max(i32(tag >> 2) - FIRST_LONG_LITERAL + 1, 0)) : usize(1 << (kind - 1));
  let next = tagAt + 1 + extraBytes;
  if (next > sourceEnd) return CUT_IN_TAG;
  const extra = load<u64>(tagAt, 1) & ((u64(1) << u64(8 * extraBytes)) - 1);
  const room = u64(outputEnd - outputCursor);
  let status = KEEP_GOING;
  let length = (tag >> 2) + 1;
  let offset: usize = 0;
  if (kind == LITERAL) {
    lastLength = extraBytes == 0 ? u64(length) : extra + 1;
    length = usize(min(lastLength, u64(sourceEnd - next)));
    if (u64(length) > room) return OUTPUT_FULL;
    memory.copy(outputCursor, next, length);
    if (u64(length) < lastLength) status = CUT_IN_LITERAL;
    next += length;
  } else {
    if (kind == COPY_1) length = usize(load<u16>(TAGS + tag * 8, LENGTH));
    offset = usize(extra) + usize(load<u16>(TAGS + tag * 8, OFFSET_BASE));
    lastLength = length;
    lastOffset = offset;
    // An offset of 0 wraps to the largest number, so one comparison rejects it and any that is too far.
    if (offset - 1 >= outputCursor - outputStart) return BAD_OFFSET;
    if (u64(length) > room) return OUTPUT_FULL;
    copyBack(outputCursor, offset, length);
  }
  if (records) record(tagAt, length, offset);
  outputCursor += length;
  if (status == KEEP_GOING) sourceCursor = next;
  return status;
}

/** Advances the cursors over whole elements, up to the first that needs care. */
// @inline
function decodeQuickly(sourceLimit: usize, outputStart: usize, outputLimit: usize, records: bool): void {
  let source = sourceCursor;
  let output = outputCursor;
  while (source < sourceLimit && output < outputLimit) {
    const tag = usize(load<u8>(source));
    const kind = tag & 3;
    const length = usize(load<u16>(tag << 3, TAGS + LENGTH));
    const offset =
      usize(load<u16>(source, 1) & load<u16>(tag << 3, TAGS + OFFSET_MASK)) +
      usize(load<u16>(tag << 3, TAGS + OFFSET_BASE));
    const earlier = output - offset;
    if (earlier < outputStart) break;
    // One branch catches an overlap, an offset of 0 and every tag that needs care.
    if (offset < length) {
      if (offset == 0) break;
      copyBack(output, offset, length);
    } else {
      // A literal's kind is 0, so `kind` itself selects. Most elements fit the two vectors that are always copied.
      const from = select<usize>(earlier, source + 1, kind);
      v128.store(output, v128.load(from));
      v128.store(output, v128.load(from, 16), 16);
      if (length > 32) {
        v128.store(output, v128.load(from, 32), 32);
        v128.store(output, v128.load(from, 48), 48);
      }
    }
    if (records) record(source, length, select<usize>(offset, 0, kind));
    // A copy's kind is also its count of offset bytes. From the tag alone, so the next tag waits for no lookup.
    source += 1 + select<usize>(kind, (tag >> 2) + 1, kind);
    output += length;
  }
  sourceCursor = source;
  outputCursor = output;
}

/**
 * Returns why it stopped. Unless `records` is 0, each element is recorded there, which needs room for one record for
 * every 2 bytes of source, and one more.
 */
export function decodeElements(
  source: usize,
  sourceEnd: usize,
  output: usize,
  outputEnd: usize,
  records: usize,
): i32 {
  const sourceLimit = sourceEnd - QUICK_MARGIN_BYTES;
  const outputLimit = outputEnd - QUICK_MARGIN_BYTES;
  sourceCursor = source;
  outputCursor = output;
  recordCursor = records;
  let status = KEEP_GOING;
  while (status == KEEP_GOING) {
    // Each call is inlined with a constant, so plain decoding is compiled without the recording.
    if (records == 0) decodeQuickly(sourceLimit, output, outputLimit, false);
    else decodeQuickly(sourceLimit, output, outputLimit, true);
    status = decodeCarefully(sourceEnd, output, outputEnd, records != 0);
  }
  return status;
}
