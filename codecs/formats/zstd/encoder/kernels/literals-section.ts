/** Literals_Section, RFC 8878 §3.1.1.3.1. */
import { countBytes, countOf } from '../../../../entropy/kernels/histogram.ts';
import { buildHuffmanCode, huffmanCostBits } from '../../../../entropy/kernels/huffman-code.ts';
import { writeHuffmanStream } from '../../../../entropy/kernels/huffman-stream.ts';
import { HUFFMAN_TABLE_BYTES } from '../../../../entropy/kernels/layout.ts';
import { SEQUENCE_BYTES, SEQUENCE_LENGTH, SEQUENCE_START } from '../../../../lz/kernels/layout.ts';
import {
  LITERALS_COMPRESSED,
  LITERALS_RAW,
  LITERALS_RLE,
  LITERALS_TREELESS,
  MAX_HUFFMAN_BITS,
} from '../../constants.ts';
import { writeHuffmanDescription } from './huffman-description.ts';
import {
  CANDIDATE_TABLE,
  LITERAL_HISTOGRAM,
  LITERALS,
  STATE_HAS_HUFFMAN_TABLE,
  STATE_HUFFMAN_TABLE,
  WORKING_STATE,
} from './layout.ts';

const HUFFMAN_TABLE: usize = WORKING_STATE + STATE_HUFFMAN_TABLE;
const JUMP_TABLE_BYTES: u32 = 6;
/** One stream saves about 7 bytes, but its header cannot count this many. */
const FEWEST_LITERALS_FOR_FOUR_STREAMS: u32 = 1024;
/** Huffman coding must save 1/2^this of the literals to be worth its time, to us and to the decoder. */
const LEAST_SAVING_LOG: u32 = 7;
const UNUSABLE: u32 = 0x7fffffff;

/** Copies the bytes that no match covers to `LITERALS`, and returns their count. */
export function gatherLiterals(start: usize, end: usize, firstSequence: usize, endSequence: usize): u32 {
  let source = start;
  let target: usize = LITERALS;
  for (let sequence = firstSequence; sequence < endSequence; sequence += SEQUENCE_BYTES) {
    const matchStart = load<usize>(sequence, SEQUENCE_START);
    const length = matchStart - source;
    // Most runs fit one round, so the loop's end is predictable. The next run overwrites the excess.
    let copied: usize = 0;
    do {
      v128.store(target + copied, v128.load(source + copied));
      v128.store(target + copied, v128.load(source + copied, 16), 16);
      copied += 32;
    } while (copied < length);
    target += length;
    source = matchStart + load<usize>(sequence, SEQUENCE_LENGTH);
  }
  memory.copy(target, source, end - source);
  return u32(target + (end - source) - LITERALS);
}

/** §3.1.1.3.1.1: the size takes 5, 12 or 20 bits. */
function writePlainLiterals(output: usize, type: u32, count: u32): usize {
  const headerBytes: u32 = count < 32 ? 1 : count < 4096 ? 2 : 3;
  const sizeField = headerBytes == 1 ? count << 1 : (count << 2) | (headerBytes == 2 ? 1 : 3);
  store<u32>(output, type | (sizeField << 2));
  const storedBytes = type == LITERALS_RLE ? 1 : count;
  memory.copy(output + headerBytes, LITERALS, storedBytes);
  return output + headerBytes + storedBytes;
}

/** §3.1.1.3.1.6 */
function writeStreams(output: usize, table: usize, count: u32): usize {
  if (count < FEWEST_LITERALS_FOR_FOUR_STREAMS)
    return writeHuffmanStream(output, table, LITERALS, LITERALS + count);
  const quarter = (count + 3) >> 2;
  let position = output + JUMP_TABLE_BYTES;
  for (let stream: u32 = 0; stream < 3; stream++) {
    const start = LITERALS + stream * quarter;
    const streamEnd = writeHuffmanStream(position, table, start, start + quarter);
    store<u16>(output + 2 * stream, streamEnd - position);
    position = streamEnd;
  }
  return writeHuffmanStream(position, table, LITERALS + 3 * quarter, LITERALS + count);
}

function streamBytesWith(table: usize, symbolCount: u32): u32 {
  const bits = huffmanCostBits(table, LITERAL_HISTOGRAM, symbolCount);
  return bits < 0 ? UNUSABLE : bits >> 3;
}

/** Uses a new code or the last one, whichever is cheaper. Returns 0 if neither pays. */
function writeHuffmanLiterals(output: usize, count: u32, symbolCount: u32): usize {
  const sizeFormat: u32 = count < FEWEST_LITERALS_FOR_FOUR_STREAMS ? 0 : count < 16384 ? 2 : 3;
  const headerBytes = max<u32>(sizeFormat, 1) + 2;
  const content = output + headerBytes;

  const longestBits = buildHuffmanCode(CANDIDATE_TABLE, LITERAL_HISTOGRAM, symbolCount, MAX_HUFFMAN_BITS);
  const treeEnd = writeHuffmanDescription(content, CANDIDATE_TABLE, symbolCount, longestBits);
  const newBytes = treeEnd
    ? u32(treeEnd - content) + streamBytesWith(CANDIDATE_TABLE, symbolCount)
    : UNUSABLE;
  const hasTable = load<u32>(WORKING_STATE, STATE_HAS_HUFFMAN_TABLE) != 0;
  const reusedBytes = hasTable ? streamBytesWith(HUFFMAN_TABLE, symbolCount) : UNUSABLE;
  // Each stream's end costs at most a byte, so what passes here is sure to be smaller than the raw form.
  const framingBytes: u32 = 2 + (sizeFormat == 0 ? 1 : JUMP_TABLE_BYTES + 4);
  if (min(newBytes, reusedBytes) + framingBytes + (count >> LEAST_SAVING_LOG) >= count) return 0;

  const isTreeless = reusedBytes <= newBytes;
  if (!isTreeless) {
    memory.copy(HUFFMAN_TABLE, CANDIDATE_TABLE, HUFFMAN_TABLE_BYTES);
    store<u32>(WORKING_STATE, 1, STATE_HAS_HUFFMAN_TABLE);
  }
  const end = writeStreams(isTreeless ? content : treeEnd, HUFFMAN_TABLE, count);

  const sizeBits = 4 * headerBytes - 2;
  const sizes = u64(count) | (u64(end - content) << sizeBits);
  const header = (sizes << 4) | (sizeFormat << 2) | (isTreeless ? LITERALS_TREELESS : LITERALS_COMPRESSED);
  for (let index: u32 = 0; index < headerBytes; index++) store<u8>(output + index, header >> (8 * index));
  return end;
}

/** Writes the gathered literals, and returns where the section ends. */
export function writeLiteralsSection(output: usize, count: u32, compresses: bool): usize {
  if (compresses && count > 1) {
    const symbolCount = countBytes(LITERAL_HISTOGRAM, LITERALS, LITERALS + count);
    if (countOf(LITERAL_HISTOGRAM, symbolCount - 1) == count)
      return writePlainLiterals(output, LITERALS_RLE, count);
    const end = writeHuffmanLiterals(output, count, symbolCount);
    if (end) return end;
  }
  return writePlainLiterals(output, LITERALS_RAW, count);
}
