/**
 * Cheap tests of whether compressed data could start at a byte, and the pass that applies them. Each looks only at the
 * first few fields, which chance all but never gets right. A decoder has the last word.
 */
import {
  CODE_LENGTHS,
  CODE_TABLE,
  FEWEST_MATCHES,
  MAGIC_PAIRS,
  STARTS_DYNAMIC_BLOCK,
  STARTS_LZ4,
  STARTS_SNAPPY,
} from './layout.ts';

/** Bounds the work for one start, which in a run of 0xFF would grow with the run. */
const MOST_LZ4_LITERALS: u32 = 16384;
const CODE_LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
const LOWEST_OF_THREE_BITS: u64 = (u64(0x1249249) << 30) | 0x9249249;
const WHOLE_CODE: u32 = 1 << 15;

/** The first matches of an LZ4 block can reach only the little that has been made before them. */
// @inline
function mayStartLz4(start: usize, end: usize): bool {
  let at = start;
  let outputBytes: u32 = 0;
  for (let matches = 0; matches < FEWEST_MATCHES; matches++) {
    const token = u32(load<u8>(at++));
    let literals = token >> 4;
    if (literals == 15) {
      do literals += load<u8>(at);
      while (load<u8>(at++) == 255 && literals < MOST_LZ4_LITERALS);
    }
    at += literals;
    outputBytes += literals;
    // An offset of 0 wraps, and so fails with those that are too far.
    if (at + 2 > end || u32(load<u16>(at)) - 1 >= outputBytes) return false;
    at += 2;
    outputBytes += 4 + (token & 15);
    if ((token & 15) == 15) {
      do outputBytes += load<u8>(at);
      while (load<u8>(at++) == 255 && at < end);
    }
  }
  return true;
}

/** After its size, a Snappy block has literals and then copies from what has been made. */
// @inline
function mayStartSnappy(start: usize, end: usize): bool {
  const sizeBytes = (ctz(~load<u32>(start) & 0x80808080) >> 3) + 1;
  let at = start + sizeBytes;
  let outputBytes: u32 = 0;
  let followsShortLiteral = false;
  for (let matches = 0; matches < FEWEST_MATCHES;) {
    if (sizeBytes > 4 || at >= end) return false;
    const tag = u32(load<u8>(at++));
    const kind = tag & 3;
    if (kind == 0) {
      // No writer splits a short run of literals, whereas zeros read as one such run after another.
      if (followsShortLiteral || tag >> 2 > 61) return false;
      let literals = tag >> 2;
      followsShortLiteral = literals < 60;
      if (!followsShortLiteral) {
        const lengthBytes = literals - 59;
        literals = load<u16>(at) & (lengthBytes == 1 ? 0xff : 0xffff);
        at += lengthBytes;
      }
      at += literals + 1;
      outputBytes += literals + 1;
    } else {
      const offset =
        kind == 1 ? ((tag >> 5) << 8) | load<u8>(at) : kind == 2 ? u32(load<u16>(at)) : load<u32>(at);
      if (offset - 1 >= outputBytes) return false;
      at += kind == 3 ? 4 : kind;
      outputBytes += kind == 1 ? 4 + ((tag >> 2) & 7) : 1 + (tag >> 2);
      followsShortLiteral = false;
      matches++;
    }
  }
  return true;
}

// @inline
function bitsAt(start: usize, bit: u32, width: u32): u32 {
  return (load<u32>(start + (bit >> 3)) >> (bit & 7)) & ((1 << width) - 1);
}

/** Maps the next seven bits, first bit lowest, to a symbol and, in the top three bits, its length. */
function buildCodeTable(): void {
  let code: u32 = 0;
  for (let length: u32 = 1; length <= 7; length++) {
    for (let symbol: u32 = 0; symbol < 19; symbol++) {
      if (load<u8>(CODE_LENGTHS + symbol) != length) continue;
      let reversed: u32 = 0;
      for (let bit: u32 = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
      for (; reversed < 128; reversed += 1 << length)
        store<u8>(CODE_TABLE + reversed, (length << 5) | symbol);
      code++;
    }
    code <<= 1;
  }
}

/** How much of a code, in 128ths, some 3-bit lengths take. Counting each length's fields at once needs no branch. */
// @inline
function shareOfLengths(fields: u64): u64 {
  const ones = fields & LOWEST_OF_THREE_BITS;
  const twos = (fields >> 1) & LOWEST_OF_THREE_BITS;
  const fours = (fields >> 2) & LOWEST_OF_THREE_BITS;
  const short =
    4 * popcnt(ones & ~twos & ~fours) + 2 * popcnt(twos & ~ones & ~fours) + popcnt(ones & twos & ~fours);
  const long =
    4 * popcnt(fours & ~twos & ~ones) + 2 * popcnt(fours & ~twos & ones) + popcnt(fours & twos & ~ones);
  return 16 * short + 2 * long + popcnt(fours & twos & ones);
}

/** A dynamic block's header (RFC 1951 §3.2.7) has complete codes for its code lengths and for its literals. */
function hasCompleteCodes(start: usize): bool {
  const lengthCount: u32 = 4 + bitsAt(start, 13, 4);
  if (shareOfLengths((load<u64>(start, 2) >> 1) & ((u64(1) << (3 * lengthCount)) - 1)) != 128) return false;
  for (let index: u32 = 0; index < 19; index++) {
    const length = index < lengthCount ? bitsAt(start, 17 + 3 * index, 3) : 0;
    store<u8>(CODE_LENGTHS + load<u8>(CODE_LENGTH_ORDER + index), length);
  }
  buildCodeTable();

  let bit: u32 = 17 + 3 * lengthCount;
  let length: u32 = 0;
  let share: u32 = 0;
  for (let left: u32 = 257 + bitsAt(start, 3, 5); left > 0 && share <= WHOLE_CODE;) {
    const entry = u32(load<u8>(CODE_TABLE + bitsAt(start, bit, 7)));
    const symbol = entry & 31;
    const extraBits: u32 = symbol < 16 ? 0 : symbol == 18 ? 7 : symbol - 14;
    const leastRun: u32 = symbol < 16 ? 1 : symbol == 18 ? 11 : 3;
    bit += entry >> 5;
    const run = min(left, leastRun + bitsAt(start, bit, extraBits));
    bit += extraBits;
    if (symbol != 16) length = symbol < 16 ? symbol : 0;
    if (length > 0) share += run * (WHOLE_CODE >> length);
    left -= run;
  }
  return share == WHOLE_CODE;
}

// @inline
function testStarts(start: usize, end: usize): i32 {
  const first = load<u8>(start);
  const isDynamic = (first & 6) == 4 && first >> 3 <= 29 && (load<u8>(start, 1) & 31) <= 29;
  return (
    (first >= 16 && mayStartLz4(start, end) ? STARTS_LZ4 : 0) |
    (first >= 16 && mayStartSnappy(start, end) ? STARTS_SNAPPY : 0) |
    (isDynamic && hasCompleteCodes(start) ? STARTS_DYNAMIC_BLOCK : 0)
  );
}

/** The raw blocks that may start at `start`, in data that ends at `end`. */
export function rawStarts(start: usize, end: usize): i32 {
  return testStarts(start, end);
}

/** For each of sixteen places, the byte that lies `distances` after it, which must be 16 at most. */
// @inline
function bytesAhead(group: usize, distances: v128): v128 {
  const indices = i8x16.add(distances, i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  const far = i8x16.swizzle(v128.load(group, 16), i8x16.sub(indices, i8x16.splat(16)));
  return v128.or(i8x16.swizzle(v128.load(group), indices), far);
}

// @inline
function bitsAre(bytes: v128, mask: i8, value: i8): v128 {
  return i8x16.eq(v128.and(bytes, i8x16.splat(mask)), i8x16.splat(value));
}

/**
 * The first step of each test in `testStarts`, for sixteen places at once. In code and images a third of all places
 * follow a zero, and their mispredicted branches took most of the time.
 */
// @inline
function siftStarts(group: usize): v128 {
  const first = v128.load(group);
  const second = v128.load(group, 1);
  const literals = i8x16.shr_u(first, 4);
  const lowOffset = i8x16.sub(bytesAhead(group + 1, literals), i8x16.splat(1));
  const isNear = v128.and(i8x16.lt_u(lowOffset, literals), bitsAre(bytesAhead(group + 2, literals), -1, 0));
  const lz4 = v128.or(isNear, bitsAre(literals, 15, 15));

  // A size of one or two bytes, then a literal tag; a few literals must be followed by a copy.
  const isLong = i8x16.shr_s(first, 7);
  const isLonger = v128.and(isLong, i8x16.shr_s(second, 7));
  const tag = v128.bitselect(v128.load(group, 2), second, isLong);
  const run = i8x16.shr_u(tag, 2);
  const next = bytesAhead(group + 3, i8x16.sub(run, isLong));
  const isSplit = v128.and(i8x16.lt_u(run, i8x16.splat(16)), bitsAre(next, 3, 0));
  const snappy = v128.or(isLonger, v128.andnot(bitsAre(tag, 3, 0), isSplit));

  return v128.or(v128.and(v128.or(lz4, snappy), i8x16.ge_u(first, i8x16.splat(16))), bitsAre(first, 6, 4));
}

/**
 * The first address from `from` at which a magic or, after a length, a raw block may start; or `to`. A length below
 * 16 MiB in four or eight bytes has a zero at one end, and testing for that first spares most bytes the other tests.
 */
export function nextStop(from: usize, to: usize, end: usize): usize {
  for (let group = from; group < to; group += 16) {
    // Sixteen places are sifted at once, so that those that fail cost no branch.
    const zeros = i8x16.splat(0);
    const afterLength = v128.or(i8x16.eq(v128.load(group - 1), zeros), i8x16.eq(v128.load(group - 4), zeros));
    const raws = i8x16.bitmask(v128.and(afterLength, siftStarts(group)));
    let magics = 0;
    for (let lane = 0; lane < 16; lane += 4) {
      const at = group + lane;
      const pairs =
        i32(load<u8>(load<u16>(at), MAGIC_PAIRS)) |
        (i32(load<u8>(load<u16>(at, 1), MAGIC_PAIRS)) << 1) |
        (i32(load<u8>(load<u16>(at, 2), MAGIC_PAIRS)) << 2) |
        (i32(load<u8>(load<u16>(at, 3), MAGIC_PAIRS)) << 3);
      magics |= pairs << lane;
    }
    for (let lanes = raws | magics; lanes != 0; lanes &= lanes - 1) {
      const at = group + ctz(lanes);
      if (at >= to) return to;
      if ((magics >> ctz(lanes)) & 1 || testStarts(at, end) != 0) return at;
    }
  }
  return to;
}
