/** Reads raw blocks (Snappy format description), for any container. */
import { readVarint } from '../../bits/varint.ts';
import { CodecError, count } from '../../core/errors.ts';
import { SLACK_BYTES } from '../../lz/kernels/layout.ts';
import { MAX_BLOCK_CONTENT_BYTES } from './constants.ts';
import { kernels } from './kernels/compiled/snappy.ts';
import {
  BAD_OFFSET,
  CUT_IN_LITERAL,
  CUT_IN_TAG,
  DONE,
  LONGEST_COPY_BYTES,
  OUTPUT_FULL,
  RECORD_WORDS,
  SOURCE,
} from './kernels/layout.ts';

const MOST_PREAMBLE_BYTES = 5;
/** The element that makes the most from the least is a copy of three bytes. */
const LARGEST_RATIO = LONGEST_COPY_BYTES / 3;

export interface BlockOptions {
  /** Where the block lies in its file, for errors. */
  offset?: number;
  /** The most that the container allows. A block that declares more is corrupt. */
  maxContentBytes?: number;
  /** The container says that the block is all there, so one that ends early is corrupt rather than truncated. */
  isWhole?: boolean;
  recordsElements?: boolean;
}

/** Its arrays are borrowed until the decoder's next use. */
export interface DecodedBlock {
  /** Up to the fault, if there is one. */
  content: Uint8Array;
  fault?: CodecError;
  /** With `recordsElements`: RECORD_WORDS for each element that made output. Addresses count from SOURCE. */
  records: Uint32Array;
  /** The element that was refused, if its tag is whole. */
  refused?: { position: number; length: number; offset: number };
}

const NOTHING = { content: new Uint8Array(0), records: new Uint32Array(0) };

/** §1: the length of the content, seven bits to a byte. Undefined if it has no end within its five bytes. */
export function readPreamble(block: Uint8Array): { contentBytes: number; byteCount: number } | undefined {
  const { value, end, isWhole } = readVarint(block, 0, MOST_PREAMBLE_BYTES);
  return isWhole ? { contentBytes: value, byteCount: end } : undefined;
}

/** The most that a block can make, whatever its preamble claims. */
export function possibleContentBytes(block: Uint8Array): number {
  return Math.min(readPreamble(block)?.contentBytes ?? 0, Math.ceil(block.length * LARGEST_RATIO));
}

/** Holds a kernel until `release`. */
export class BlockDecoder {
  private readonly kernel = kernels.acquire();

  release(): void {
    kernels.release(this.kernel);
  }

  decode(block: Uint8Array, options: BlockOptions = {}): DecodedBlock {
    const { offset = 0, maxContentBytes = 2 ** 32 - 1, isWhole, recordsElements } = options;
    const cutCode = isWhole ? 'corrupt' : 'truncated';
    const endBit = (offset + block.length) * 8;
    const preamble = readPreamble(block);
    if (!preamble) {
      const fault =
        block.length < MOST_PREAMBLE_BYTES
          ? new CodecError(cutCode, 'The block ends inside its uncompressed length', endBit)
          : new CodecError(
              'corrupt',
              `The uncompressed length runs past the ${MOST_PREAMBLE_BYTES} bytes allowed`,
              offset * 8,
            );
      return { ...NOTHING, fault };
    }
    const { contentBytes } = preamble;
    const capacityBytes = possibleContentBytes(block);
    const declared = `The uncompressed length is ${count(contentBytes, 'byte')}`;
    if (contentBytes > maxContentBytes) {
      return {
        ...NOTHING,
        fault: new CodecError('corrupt', `${declared}, over the ${maxContentBytes} allowed`, offset * 8),
      };
    }
    if (capacityBytes > MAX_BLOCK_CONTENT_BYTES) {
      const reason = `${declared}, but a raw block is decoded in one piece of at most ${MAX_BLOCK_CONTENT_BYTES}`;
      return { ...NOTHING, fault: new CodecError('limit', reason, offset * 8) };
    }

    const sourceEnd = SOURCE + block.length;
    const output = Math.ceil((sourceEnd + SLACK_BYTES) / 64) * 64;
    const records = Math.ceil((output + capacityBytes + SLACK_BYTES) / 4) * 4;
    this.kernel.reserve(records + (recordsElements ? 2 * RECORD_WORDS * (block.length + 2) : 0));
    const { bytes, exports } = this.kernel;
    bytes.set(block, SOURCE);
    const status = exports.decodeElements(
      SOURCE + preamble.byteCount,
      sourceEnd,
      output,
      output + capacityBytes,
      recordsElements ? records : 0,
    );
    const decoded: DecodedBlock = {
      content: bytes.subarray(output, exports.outputStop() >>> 0),
      records: recordsElements
        ? new Uint32Array(bytes.buffer, records, ((exports.recordStop() >>> 0) - records) / 4)
        : NOTHING.records,
    };
    const madeBytes = decoded.content.length;
    if (status === DONE && madeBytes === contentBytes) return decoded;

    const element = {
      position: exports.sourceStop() - SOURCE,
      length: exports.faultyLength(),
      offset: exports.faultyOffset(),
    };
    const tagBit = (offset + element.position) * 8;
    if (status === BAD_OFFSET || status === OUTPUT_FULL) decoded.refused = element;
    if (status === BAD_OFFSET) {
      const reason = `A copy has offset ${element.offset}, but must reach back at least 1 byte and at most the ${madeBytes} made so far`;
      decoded.fault = new CodecError('corrupt', reason, tagBit + 8);
    } else if (status === OUTPUT_FULL) {
      const reason = `${declared}, but an element adds ${element.length} to the ${madeBytes} made so far`;
      decoded.fault = new CodecError('corrupt', reason, tagBit + 2);
    } else if (status === CUT_IN_LITERAL) {
      decoded.fault = new CodecError(
        cutCode,
        `The block ends inside a literal of ${count(element.length, 'byte')}`,
        endBit,
      );
    } else if (status === CUT_IN_TAG) {
      decoded.fault = new CodecError(
        cutCode,
        'The block ends inside the length or offset after a tag',
        endBit,
      );
    } else {
      decoded.fault = new CodecError(
        cutCode,
        `${declared}, but the block ends after making ${madeBytes}`,
        endBit,
      );
    }
    return decoded;
  }
}

/** Yields the content as one borrowed piece, then throws any fault. Returns the size of the content. */
export function* decodeBlock(block: Uint8Array, options?: BlockOptions): Generator<Uint8Array, number, void> {
  const decoder = new BlockDecoder();
  try {
    const { content, fault } = decoder.decode(block, options);
    yield content;
    if (fault) throw fault;
    return content.length;
  } finally {
    decoder.release();
  }
}
