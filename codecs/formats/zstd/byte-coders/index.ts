/**
 * The public `bitlens/entropy` entry. Whatever is exported here has to keep working.
 *
 * A block is a table description and one stream, as RFC 8878 §4 has them. Its decoder is told the content's size, which
 * also marks the two blocks that have neither: one of that very size is stored, and one of a single byte is a run.
 */
import { MAX_FSE_ACCURACY_LOG } from '../../../entropy/kernels/layout.ts';
import { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError, count, cutShort } from '../../../core/errors.ts';
import { badOption, bytesArgument, optionsArgument } from '../../../core/options.ts';
import { MAX_HUFFMAN_BITS } from '../constants.ts';
import { readFseBlock, readHuffmanBlock } from './block-decoder.ts';
import { writeFseBlock, writeHuffmanBlock } from './block-encoder.ts';
import { countByteValues, MOST_CODED_BYTES, SMALLEST_TABLE_LOG } from './byte-coders.ts';

type Bytes = Uint8Array<ArrayBuffer>;

/** How often each of the 256 byte values occurs. */
export function histogram(data: Uint8Array): number[] {
  return countByteValues(bytesArgument('data', data));
}

/** `maxBits`, the longest code, is from 5 to 11. It is raised if the data has more byte values than it has codes. */
export function huffmanEncode(data: Uint8Array, options?: { maxBits?: number }): Bytes {
  const { maxBits = MAX_HUFFMAN_BITS } = optionsArgument(options);
  checkWhole('maxBits', maxBits, SMALLEST_TABLE_LOG, MAX_HUFFMAN_BITS);
  return encodeBlock(data, (bytes, valueCount) =>
    writeHuffmanBlock(bytes, Math.max(maxBits, logToHold(valueCount))),
  );
}

export function huffmanDecode(block: Uint8Array, size: number): Bytes {
  return decodeBlock(block, size, readHuffmanBlock);
}

/** The table has 2^`tableLog` states, from 5 to 12. It is raised if the data has more byte values than that. */
export function fseEncode(data: Uint8Array, options?: { tableLog?: number }): Bytes {
  const { tableLog } = optionsArgument(options);
  if (tableLog !== undefined) checkWhole('tableLog', tableLog, SMALLEST_TABLE_LOG, MAX_FSE_ACCURACY_LOG);
  return encodeBlock(data, (bytes, valueCount) =>
    writeFseBlock(bytes, valueCount, tableLog && Math.max(tableLog, logToHold(valueCount))),
  );
}

export function fseDecode(block: Uint8Array, size: number): Bytes {
  return decodeBlock(block, size, readFseBlock);
}

function encodeBlock(
  data: Uint8Array,
  write: (bytes: Uint8Array, valueCount: number) => Bytes | undefined,
): Bytes {
  const bytes = bytesArgument('data', data);
  if (bytes.length > MOST_CODED_BYTES) {
    throw new CodecError(
      'limit',
      `The data has ${bytes.length} bytes, but one block holds at most ${MOST_CODED_BYTES}`,
    );
  }
  const valueCount = countByteValues(bytes).filter((each) => each > 0).length;
  if (valueCount < 2) return bytes.slice(0, 1);
  const block = write(bytes, valueCount);
  return block && block.length < bytes.length ? block : bytes.slice();
}

function decodeBlock(block: Uint8Array, size: number, read: (bits: BitReader, size: number) => Bytes): Bytes {
  const bytes = bytesArgument('block', block);
  checkWhole('size', size, 0, MOST_CODED_BYTES);
  if (bytes.length > size) {
    throw new CodecError(
      'corrupt',
      `The block has ${count(bytes.length, 'byte')}, more than its size of ${size}`,
      size * 8,
    );
  }
  if (bytes.length === size) return bytes.slice();
  if (bytes.length === 0) throw cutShort('before the first byte of the block', 0);
  if (bytes.length === 1) return new Uint8Array(size).fill(bytes[0]);
  return read(new BitReader(bytes, 0, 'the block'), size);
}

function logToHold(valueCount: number): number {
  return Math.ceil(Math.log2(valueCount));
}

function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw badOption(name, value, `a whole number from ${least} to ${most}`);
}
