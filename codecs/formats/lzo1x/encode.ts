import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { encodeStream } from './block-encoder.ts';
import { MAX_RAW_CONTENT_BYTES } from './constants.ts';

export function* encode(input: Input, { level }: Settings): Coding {
  for (const stream of encodeStream(
    yield* input.readAll(MAX_RAW_CONTENT_BYTES, 'A raw LZO1X stream'),
    level,
  )) {
    yield { kind: 'expect-output', byteCount: stream.length };
    yield stream;
  }
}
