/** A raw LZO1X stream, with no header, size or checksum. */
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import type { Trace } from '../../structure/trace.ts';
import { StreamDecoder } from './block-decoder.ts';
import { traceStream } from './block-trace.ts';
import { MAX_RAW_STREAM_BYTES } from './constants.ts';
import { STREAM } from './parts.ts';

export function* decode(input: Input, { size, maxOutputSize }: Settings, trace?: Trace): Coding {
  const options = { offset: input.offset, size, maxOutputSize };
  const stream = yield* input.readAll(MAX_RAW_STREAM_BYTES, 'A raw LZO1X stream');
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
