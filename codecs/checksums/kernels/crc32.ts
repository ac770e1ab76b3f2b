/**
 * The CRC-32 of gzip (RFC 1952 §8), with a short cut for long input.
 *
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and stays one when x is replaced by x^128.
 * So a 16-byte word can be dropped, without changing the remainder, by XORing it into the words that lie 145, 183, 211
 * and 300 places later. That folds any input down to its last 300 words, and only those go through the tables.
 */
import { buildCrcTable, updateCrc } from './crc.ts';
import { CRC32_POLYNOMIAL, CRC32_RING_BYTES, CRC32_TAIL_BYTES, CRC_TABLE_BYTES } from './layout.ts';

const WORD_BYTES: usize = 16;
const RING_MASK: usize = CRC32_RING_BYTES - 1;
const TAIL_BYTES: usize = CRC32_TAIL_BYTES;

/** Prepares CRC32_WORKSPACE_BYTES: the tables, a ring of the words last dropped, and the folded tail. */
export function prepareCrc32(workspace: usize): void {
  buildCrcTable(workspace, <u32>CRC32_POLYNOMIAL);
}

// @inline
function foldedWord(start: usize, offset: usize, ring: usize): v128 {
  const near = v128.xor(
    v128.load(ring + ((offset - 145 * WORD_BYTES) & RING_MASK)),
    v128.load(ring + ((offset - 183 * WORD_BYTES) & RING_MASK)),
  );
  const far = v128.xor(
    v128.load(ring + ((offset - 211 * WORD_BYTES) & RING_MASK)),
    v128.load(ring + ((offset - 300 * WORD_BYTES) & RING_MASK)),
  );
  return v128.xor(v128.load(start + offset), v128.xor(near, far));
}

export function updateCrc32(workspace: usize, crc: u32, start: usize, end: usize): u32 {
  if (end - start < 2 * TAIL_BYTES) return updateCrc(workspace, crc, start, end);
  const ring = workspace + CRC_TABLE_BYTES;
  const tail = ring + CRC32_RING_BYTES;
  const droppedBytes = ((end - start) & ~(WORD_BYTES - 1)) - TAIL_BYTES;
  const zero = i32x4.splat(0);

  memory.fill(ring, 0, CRC32_RING_BYTES);
  v128.store(ring, v128.xor(v128.load(start), i32x4.replace_lane(zero, 0, ~crc)));
  for (let offset = WORD_BYTES; offset < droppedBytes; offset += WORD_BYTES) {
    v128.store(ring + (offset & RING_MASK), foldedWord(start, offset, ring));
  }
  for (let offset = droppedBytes; offset < droppedBytes + TAIL_BYTES; offset += WORD_BYTES) {
    v128.store(tail + offset - droppedBytes, foldedWord(start, offset, ring));
    v128.store(ring + (offset & RING_MASK), zero);
  }
  // The earlier CRC went into the first word, so the tail starts from a remainder of 0.
  const folded = updateCrc(workspace, 0xffffffff, tail, tail + TAIL_BYTES);
  return updateCrc(workspace, folded, start + droppedBytes + TAIL_BYTES, end);
}
