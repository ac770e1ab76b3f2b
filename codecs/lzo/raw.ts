/** A raw LZO1X stream, with no header, size or checksum. */
import type { Coding } from '../core/coding.ts';
import type { Input } from '../core/input.ts';
import type { Settings } from '../core/options.ts';
import type { Trace } from '../core/trace.ts';
import { MAX_RAW_CONTENT_BYTES, MAX_RAW_STREAM_BYTES } from './constants.ts';
import { StreamDecoder } from './stream-decoder.ts';
import { encodeStream } from './stream-encoder.ts';
import { STREAM } from './stream-parts.ts';
import { traceStream } from './stream-trace.ts';

const NAME = 'A raw LZO1X stream';

export function* encodeRaw(input: Input, { level }: Settings): Coding {
  for (const stream of encodeStream(yield* input.readAll(MAX_RAW_CONTENT_BYTES, NAME), level)) {
    yield { kind: 'expect-output', byteCount: stream.length };
    yield stream;
  }
}

export function* decodeRaw(input: Input, { size, maxOutputSize }: Settings, trace?: Trace): Coding {
  const options = { offset: input.offset, size, maxOutputSize };
  const stream = yield* input.readAll(MAX_RAW_STREAM_BYTES, NAME);
  trace?.tokens({
    type: STREAM,
    style: 'compressed',
    variant: 'LZO1X',
    startBit: options.offset * 8,
    describe: (blockTrace) => traceStream(blockTrace, stream, options),
  });
  const decoder = new StreamDecoder();
  try {
    const { content, fault } = decoder.decode(stream, options);
    yield { kind: 'expect-output', byteCount: content.length };
    yield content;
    if (fault) throw fault;
  } finally {
    decoder.release();
  }
}
