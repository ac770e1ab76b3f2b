/** The range list that stands before each stretch's frame. docs/patches.md defines it. */
import { concatBytes, littleEndian, readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { describeBytes } from '../../core/units.ts';
import type { FieldTrace } from '../../structure/trace.ts';
import type { PatchHeader } from './header.ts';
import * as parts from './parts.ts';

const LIST_MAGIC = 0x184d2a5c;
const FIXED_BYTES = 12;
const FRAME_SIZE_BYTES = 4;
const LONGEST_NUMBER_BYTES = 8;
/** In pieces. These bound the memory that a stretch needs, whatever a patch claims. */
const MOST_REFERENCE_PIECES = 4;
const MOST_FRAME_PIECES = 2;
const MOST_LIST_PIECES = 1 / 4;

/** `end` is excluded. */
export interface Range {
  start: number;
  end: number;
}

export interface RangeList {
  ranges: Range[];
  /** Where the stretch's frame lies in the patch. */
  frame: Range;
}

export function totalBytesOf(ranges: readonly Range[]): number {
  return ranges.reduce((total, { start, end }) => total + end - start, 0);
}

export function writeRangeList(ranges: readonly Range[], frameBytes: number): Uint8Array {
  const numbers: number[] = [];
  let position = 0;
  for (const { start, end } of ranges) {
    for (let rest of [start - position, end - start]) {
      for (; rest >= 128; rest = Math.floor(rest / 128)) numbers.push(128 + (rest % 128));
      numbers.push(rest);
    }
    position = end;
  }
  const fixed = [LIST_MAGIC, FRAME_SIZE_BYTES + numbers.length, frameBytes];
  return concatBytes([...fixed.map((value) => littleEndian(value, 4)), numbers]);
}

export function damaged(reason: string, bitOffset: number): CodecError {
  return new CodecError('corrupt', `The patch is damaged: ${reason}`, bitOffset);
}

/** `stretch` is the part of the new file that the list is for. */
export function* readRangeList(
  input: Input,
  header: PatchHeader,
  stretch: Range,
  trace?: FieldTrace,
): Coding<RangeList> {
  const { pieceBytes } = header;
  const index = stretch.start / pieceBytes;
  const what = `the range list of stretch ${index}`;
  const startBit = input.bitOffset;
  const fixed = yield* input.read(FIXED_BYTES, what);
  trace?.open(parts.RANGE_LIST, { label: `Ranges for stretch ${index}` });
  const [magic, listBytes, frameBytes] = [parts.LIST_MAGIC, parts.LIST_SIZE, parts.FRAME_SIZE].map(
    (type, order) => {
      const value = readLittleEndian(fixed, 4 * order, 4);
      trace?.field(type, startBit + 32 * order, startBit + 32 * (order + 1), value);
      return value;
    },
  );
  if (magic !== LIST_MAGIC)
    throw damaged(`${what} starts with ${hex(magic)}, not ${hex(LIST_MAGIC)}`, startBit);
  if (listBytes < FRAME_SIZE_BYTES || listBytes > MOST_LIST_PIECES * pieceBytes)
    throw damaged(
      `${what} claims ${count(listBytes, 'byte')}, but must have from ${FRAME_SIZE_BYTES} to ${MOST_LIST_PIECES * pieceBytes}`,
      startBit + 32,
    );
  if (frameBytes === 0 || frameBytes > MOST_FRAME_PIECES * pieceBytes)
    throw damaged(
      `the frame of stretch ${index} claims ${frameBytes} bytes, but must have from 1 to ${MOST_FRAME_PIECES * pieceBytes}`,
      startBit + 64,
    );
  const rangesBit = input.bitOffset;
  const ranges = parseRanges(yield* input.read(listBytes - FRAME_SIZE_BYTES, what), rangesBit, header, trace);
  trace?.close({
    facts: [
      { label: 'Makes', value: `bytes ${stretch.start} up to ${stretch.end} of the new file` },
      {
        label: 'From the old file',
        value: `${describeBytes(totalBytesOf(ranges))} in ${count(ranges.length, 'range')}`,
      },
    ],
  });
  return { ranges, frame: { start: input.offset, end: input.offset + frameBytes } };
}

function parseRanges(
  bytes: Uint8Array,
  startBit: number,
  { oldBytes, pieceBytes }: PatchHeader,
  trace?: FieldTrace,
): Range[] {
  let offset = 0;
  function readNumber(): number {
    const first = offset;
    for (let value = 0; offset < Math.min(bytes.length, first + LONGEST_NUMBER_BYTES);) {
      value += (bytes[offset] % 128) * 128 ** (offset - first);
      if (bytes[offset++] < 128) return value;
    }
    throw damaged('a number in a range list does not end', startBit + first * 8);
  }
  const ranges: Range[] = [];
  for (let end = 0, totalBytes = 0; offset < bytes.length;) {
    const bit = startBit + offset * 8;
    const start = end + readNumber();
    end = start + readNumber();
    totalBytes += end - start;
    trace?.field(parts.RANGE, bit, startBit + offset * 8, `${start} up to ${end}`);
    if (start === end || end > oldBytes)
      throw damaged(
        `the range from ${start} up to ${end} is empty, or goes beyond the old file's ${oldBytes} bytes`,
        bit,
      );
    if (totalBytes > MOST_REFERENCE_PIECES * pieceBytes)
      throw damaged(
        `the ranges of a stretch add up to over the ${MOST_REFERENCE_PIECES * pieceBytes} bytes allowed`,
        bit,
      );
    ranges.push({ start, end });
  }
  return ranges;
}
