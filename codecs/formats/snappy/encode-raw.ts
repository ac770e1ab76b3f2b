import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { encodeBlock } from './block-encoder.ts';
import { MAX_BLOCK_CONTENT_BYTES } from './constants.ts';

export function* encodeRaw(input: Input): Coding {
  for (const block of encodeBlock(yield* input.readAll(MAX_BLOCK_CONTENT_BYTES, 'A raw Snappy block'))) {
    yield { kind: 'expect-output', byteCount: block.length };
    yield block;
  }
}
