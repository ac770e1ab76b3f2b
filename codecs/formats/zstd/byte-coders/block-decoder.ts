/** Reads a table description and then `size` bytes, at least two, from the stream that follows it. */
import { peekLsb, type BitReader } from '../../../bits/bit-reader.ts';
import {
  FSE_ACCURACY_LOG,
  FSE_SHARES,
  FSE_SYMBOL_COUNT,
  MAX_FSE_ACCURACY_LOG,
  MAX_SYMBOLS,
} from '../../../entropy/kernels/layout.ts';
import type { FseState } from '../../../structure/tables.ts';
import { checkUsedUp, findStartMarker } from '../decoder/backward-stream.ts';
import type { Distribution } from '../decoder/entropy-state.ts';
import { readDistribution } from '../decoder/fse-description.ts';
import { readHuffmanCode } from '../decoder/huffman-description.ts';
import { HUFFMAN_STREAMS, LITERALS, LONGEST_ACCEPTED_CODE, SLACK_BYTES } from '../decoder/kernels/layout.ts';
import { Workspace } from '../decoder/workspace.ts';
import { readFseTable } from './byte-coders.ts';
import { kernels } from './kernels/compiled/byte-coders.ts';
import { INPUT, TABLE } from './kernels/layout.ts';

export function readHuffmanBlock(bits: BitReader, size: number): Uint8Array<ArrayBuffer> {
  const name = 'The Huffman stream';
  return Workspace.borrow((workspace) => {
    workspace.buildHuffmanTable(readHuffmanCode(bits, workspace));
    const stream = bits.rest(name);
    findStartMarker(stream, name);
    // A damaged stream is read on below its start, by at most the longest code for each byte.
    const start = LITERALS + Math.ceil((size * LONGEST_ACCEPTED_CODE) / 8) + SLACK_BYTES;
    const end = start + stream.bytes.length;
    workspace.reserve(end + SLACK_BYTES);
    const { kernel, view } = workspace;
    kernel.bytes.set(stream.bytes, start);
    view.setUint32(HUFFMAN_STREAMS, end, true);
    kernel.exports.decodeOneHuffmanStream(size);
    checkUsedUp(stream, stream.startBit + view.getUint32(HUFFMAN_STREAMS, true) - start * 8, name);
    return kernel.bytes.slice(LITERALS, LITERALS + size);
  });
}

/** Two states take turns, RFC 8878 §4.2.1.2. The zstd decoder's own tables are too small for 256 symbols. */
export function readFseBlock(bits: BitReader, size: number): Uint8Array<ArrayBuffer> {
  const name = 'The FSE stream';
  const distribution = readDistribution(bits, 'FSE', MAX_SYMBOLS, MAX_FSE_ACCURACY_LOG);
  const states = statesOf(distribution);
  const stream = bits.rest(name);
  let unreadBits = findStartMarker(stream, name) - stream.startBit;
  const output = new Uint8Array(size);
  let current: FseState = { symbol: 0, bitCount: distribution.accuracyLog, baseline: 0 };
  let other = current;
  for (let index = 0; index < size && (unreadBits -= current.bitCount) >= 0; index++) {
    const next = states[current.baseline + peekLsb(stream.bytes, unreadBits, current.bitCount)];
    output[index] = next.symbol;
    current = other;
    other = next;
  }
  checkUsedUp(stream, stream.startBit + unreadBits, name);
  return output;
}

function statesOf({ counts, accuracyLog }: Distribution): FseState[] {
  const kernel = kernels.acquire();
  try {
    kernel.reserve(INPUT);
    const view = new DataView(kernel.bytes.buffer);
    view.setInt32(TABLE + FSE_ACCURACY_LOG, accuracyLog, true);
    view.setInt32(TABLE + FSE_SYMBOL_COUNT, counts.length, true);
    counts.forEach((share, symbol) => view.setInt16(TABLE + FSE_SHARES + 2 * symbol, share, true));
    kernel.exports.buildFseTable(TABLE);
    return readFseTable(view, counts.length, accuracyLog).states;
  } finally {
    kernels.release(kernel);
  }
}
