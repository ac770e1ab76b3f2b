/** Writes a raw block (LZ4 Block Format). */
import type { Coding } from '../../core/coding.ts';
import { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { BlockEncoder } from './block-encoder.ts';
import { MAX_RAW_CONTENT_BYTES } from './constants.ts';

export function* encodeRaw(input: Input, settings: Settings): Coding {
  const content = yield* input.readAll(MAX_RAW_CONTENT_BYTES, 'A raw LZ4 block');
  yield* encodeRawBlock(content, settings.level, settings.dictionaries[0]);
}

/** Yields the whole block as one piece, so a wrapper can put its length before it. */
export function* encodeRawBlock(
  content: Uint8Array,
  level: number,
  dictionary?: Uint8Array,
): Generator<Uint8Array, void, void> {
  const blocks = new BlockEncoder(level);
  try {
    blocks.restart(dictionary);
    const { outputStart, outputEnd } = blocks.encode(Input.of(content), content.length);
    yield blocks.kernel.bytes.subarray(outputStart, outputEnd);
  } finally {
    blocks.release();
  }
}
