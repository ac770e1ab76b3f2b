/** Writes the framings that decode.ts reads. */
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { KiB } from '../../core/limits.ts';
import { MAX_RAW_CONTENT_BYTES } from '../lz4/constants.ts';
import { encodeRawBlock } from '../lz4/encode-raw.ts';
import { encodeBlock } from '../snappy/block-encoder.ts';
import { MOZILLA_MAGIC, SNAPPY_JAVA_MAGIC } from './constants.ts';

/** Well inside the 256 KiB buffer that Hadoop's readers have by default. */
const PIECE_BYTES = 128 * KiB;
const SNAPPY_JAVA_VERSION = 1;

function word(value: number, isLittleEndian = false): Uint8Array {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint32(0, value, isLittleEndian);
  return bytes;
}

export function* eachPiece(
  input: Input,
  write: (content: Uint8Array) => Coding,
  pieceBytes = PIECE_BYTES,
): Coding {
  do {
    yield* input.fillOrFlush(pieceBytes);
    if (input.available > 0) yield* write(input.take(pieceBytes));
    if (input.available === 0) input.flushRequested = false;
  } while (input.available > 0 || !input.ended);
}

function* withSize(blocks: Iterable<Uint8Array>): Coding {
  for (const block of blocks) {
    yield word(block.length);
    yield block;
  }
}

function hadoop(encode: (content: Uint8Array, level: number) => Iterable<Uint8Array>): Coder {
  return function* (input, { level }) {
    yield* eachPiece(input, function* (content) {
      yield word(content.length);
      yield* withSize(encode(content, level));
    });
    if (input.offset === 0) yield word(0);
  };
}

export const sizedLz4: Coder = function* (input, { level }) {
  const content = yield* input.readAll(MAX_RAW_CONTENT_BYTES, 'An LZ4 block');
  yield word(content.length, true);
  yield* encodeRawBlock(content, level);
};

export const mozilla: Coder = function* (input, settings) {
  yield Uint8Array.from(MOZILLA_MAGIC);
  yield* sizedLz4(input, settings);
};

export const hadoopLz4 = hadoop(encodeRawBlock);
export const hadoopSnappy = hadoop(encodeBlock);

export const snappyJava: Coder = function* (input) {
  yield Uint8Array.of(...SNAPPY_JAVA_MAGIC, ...word(SNAPPY_JAVA_VERSION), ...word(SNAPPY_JAVA_VERSION));
  yield* eachPiece(input, (content) => withSize(encodeBlock(content)));
};
