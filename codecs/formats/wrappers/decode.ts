/** Reads the framings that applications put around raw LZ4 and Snappy blocks. None has a checksum. */
import { startsWith } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { outputLimitError } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import { MAX_RAW_BLOCK_BYTES } from '../lz4/constants.ts';
import { decodeRawBlock } from '../lz4/decode-raw.ts';
import { decodeBlock, possibleContentBytes } from '../snappy/block-decoder.ts';
import { traceBlock } from '../snappy/block-trace.ts';
import { RAW_BLOCK } from '../snappy/parts.ts';
import { MOZILLA_MAGIC, SNAPPY_JAVA_MAGIC } from './constants.ts';
import { BLOCK_SIZE, CONTENT_SIZE, MAGIC, READER_VERSION, STREAM, VERSION } from './parts.ts';

/** Reads a block and the size before it, and returns the size of its content. */
type BlockReader = (input: Input, settings: Settings, trace?: Trace) => Coding<number>;

export function* readWord(
  input: Input,
  type: FieldType,
  trace?: Trace,
  isLittleEndian = false,
): Coding<number> {
  const bytes = yield* input.read(4, `the ${type.label.toLowerCase()}`);
  const value = new DataView(bytes.buffer, bytes.byteOffset, 4).getUint32(0, isLittleEndian);
  trace?.field(type, input.bitOffset - 32, input.bitOffset, value);
  return value;
}

export function* readMagic(input: Input, magic: readonly number[], name: string, trace?: Trace): Coding {
  const { bitOffset } = input;
  const found = yield* input.read(magic.length, 'the magic');
  trace?.field(MAGIC, bitOffset, input.bitOffset);
  if (!startsWith(found, magic, 0)) {
    throw new CodecError('corrupt', `The data does not start with the magic of ${name}`, bitOffset);
  }
}

function* readBlock(input: Input, trace?: Trace): Coding<{ block: Uint8Array; offset: number }> {
  const blockBytes = yield* readWord(input, BLOCK_SIZE, trace);
  if (blockBytes === 0 || blockBytes > MAX_RAW_BLOCK_BYTES) {
    const reason = `The block size is ${blockBytes}, but must be from 1 to ${MAX_RAW_BLOCK_BYTES}`;
    throw new CodecError('corrupt', reason, input.bitOffset - 32);
  }
  const { offset } = input;
  return { offset, block: yield* input.read(blockBytes, 'a block') };
}

const readLz4: BlockReader = function* (input, _settings, trace) {
  const { block, offset } = yield* readBlock(input, trace);
  return yield* decodeRawBlock(block, offset, { trace });
};

const readSnappy: BlockReader = function* (input, { maxOutputSize = Infinity }, trace) {
  const { block, offset } = yield* readBlock(input, trace);
  if (possibleContentBytes(block) > maxOutputSize) throw outputLimitError(maxOutputSize, offset * 8);
  trace?.startHistory();
  trace?.tokens({
    type: RAW_BLOCK,
    style: 'compressed',
    variant: 'compressed',
    startBit: offset * 8,
    describe: (blockTrace) => traceBlock(blockTrace, block, { offset, isWhole: true }),
  });
  return yield* decodeBlock(block, { offset, isWhole: true });
};

/** A little-endian size, then one block to the end of the file. */
function sized(magic?: readonly number[]): Coder {
  return function* (input, _settings, trace) {
    trace?.open(STREAM);
    if (magic) yield* readMagic(input, magic, 'Mozilla LZ4', trace);
    const size = yield* readWord(input, CONTENT_SIZE, trace, true);
    const { offset } = input;
    const block = yield* input.readAll(MAX_RAW_BLOCK_BYTES, 'An LZ4 block');
    yield* decodeRawBlock(block, offset, { size, trace });
    trace?.close();
  };
}

/** Groups, each a big-endian decoded size and then as many blocks as make that size. */
function hadoop(readNext: BlockReader): Coder {
  return function* (input, settings, trace) {
    trace?.open(STREAM);
    do {
      const { bitOffset } = input;
      const declaredBytes = yield* readWord(input, CONTENT_SIZE, trace);
      let madeBytes = 0;
      while (madeBytes < declaredBytes) madeBytes += yield* readNext(input, settings, trace);
      if (madeBytes > declaredBytes) {
        const reason = `The decoded size is ${declaredBytes}, but its blocks make ${count(madeBytes, 'byte')}`;
        throw new CodecError('corrupt', reason, bitOffset);
      }
    } while (!(yield* input.atEnd()));
    trace?.close();
  };
}

export const mozilla = sized(MOZILLA_MAGIC);
export const sizedLz4 = sized();
export const hadoopLz4 = hadoop(readLz4);
export const hadoopSnappy = hadoop(readSnappy);

/** Streams may be joined. No block size starts with the magic's first byte, as it would be negative in Java. */
export const snappyJava: Coder = function* (input, settings, trace) {
  do {
    trace?.open(STREAM);
    yield* readMagic(input, SNAPPY_JAVA_MAGIC, 'snappy-java', trace);
    yield* readWord(input, VERSION, trace);
    yield* readWord(input, READER_VERSION, trace);
    while (!(yield* input.atEnd()) && input.peek(1)[0] !== SNAPPY_JAVA_MAGIC[0]) {
      yield* readSnappy(input, settings, trace);
    }
    trace?.close();
  } while (!(yield* input.atEnd()));
};
