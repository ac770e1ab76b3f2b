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

/** A dynamic block's header (RFC 1951 §3.2.7) has complete codes for its code lengths and for its literals. */
function hasCompleteCodes(start: usize): bool {
  const lengthCount: u32 = 4 + bitsAt(start, 13, 4);
  let share: u32 = 0;
  for (let index: u32 = 0; index < lengthCount; index++)
    share += (128 >> bitsAt(start, 17 + 3 * index, 3)) & 127;
  if (share != 128) return false;
  for (let index: u32 = 0; index < 19; index++) {
    const length = index < lengthCount ? bitsAt(start, 17 + 3 * index, 3) : 0;
    store<u8>(CODE_LENGTHS + load<u8>(CODE_LENGTH_ORDER + index), length);
  }
  buildCodeTable();

  let bit: u32 = 17 + 3 * lengthCount;
  let length: u32 = 0;
  share = 0;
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

/**
 * The first address from `from` at which a magic or, after a length, a raw block may start; or `to`. A length below
 * 16 MiB in four or eight bytes has a zero at one end, and testing for that first spares most bytes the other tests.
 */
export function nextStop(from: usize, to: usize, end: usize): usize {
  for (let group = from; group < to; group += 16) {
    // Sixteen places are sifted at once, so that those that fail cost no branch.
    const zeros = i8x16.splat(0);
    const afterLength = v128.or(i8x16.eq(v128.load(group - 1), zeros), i8x16.eq(v128.load(group - 4), zeros));
    const raws = i8x16.bitmask(v128.and(afterLength, i8x16.ge_u(v128.load(group), i8x16.splat(4))));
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
