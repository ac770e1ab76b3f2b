import { littleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { encodeBlock } from './block-encoder.ts';
import { maskedChecksum } from './checksum.ts';
import {
  CHECKSUM_BYTES,
  COMPRESSED_CHUNK,
  MAX_CHUNK_CONTENT_BYTES,
  STREAM_IDENTIFIER,
  UNCOMPRESSED_CHUNK,
} from './constants.ts';

/** Writes a stream of chunks (Snappy framing format). */
export function* encode(input: Input): Coding {
  yield Uint8Array.from(STREAM_IDENTIFIER);
  yield* encodeChunks(input);
}

export function* encodeChunks(input: Input): Coding {
  while (input.available > 0 || !input.ended) {
    yield* input.fillOrFlush(MAX_CHUNK_CONTENT_BYTES);
    const content = input.take(MAX_CHUNK_CONTENT_BYTES);
    if (input.available === 0) input.flushRequested = false;
    if (content.length === 0) continue;
    for (const block of encodeBlock(content)) {
      const isSmaller = block.length < content.length;
      const data = isSmaller ? block : content;
      yield Uint8Array.of(
        isSmaller ? COMPRESSED_CHUNK : UNCOMPRESSED_CHUNK,
        ...littleEndian(CHECKSUM_BYTES + data.length, 3),
        ...littleEndian(maskedChecksum(content), CHECKSUM_BYTES),
      );
      yield data;
    }
  }
}
