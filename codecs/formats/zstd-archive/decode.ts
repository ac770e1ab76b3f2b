/**
 * The original reader takes exactly Length bytes and ignores everything else. What it would pass over in silence gets a
 * notice here, except content beyond Length: cutting that off would give short output, so it is an error.
 */
import { readLittleEndian } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import type { Coding, Step } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { isSkippableFrameAt } from '../../core/skippable-frame.ts';
import { TRAILING_BYTES } from '../../structure/common-parts.ts';
import type { Trace } from '../../structure/trace.ts';
import { decodeFrames } from '../zstd/decode.ts';
import { FRAME_MAGIC } from '../zstd/decoder/magic.ts';
import { HEADER_BYTES, LENGTH_BIT, readHeader } from './header.ts';

const notice = (message: string): Step => ({ kind: 'notice', message });

export const decode: Coder = function* (input, settings, trace) {
  const { contentBytes, streamBytes } = yield* readHeader(input, trace);
  yield* input.need(1, 'the zstd stream');
  yield { kind: 'expect-output', byteCount: contentBytes };

  let decodedBytes = 0;
  function* expectsAnotherFrame(): Coding<boolean> {
    if (decodedBytes < contentBytes) return true;
    if (input.offset >= HEADER_BYTES + streamBytes || !(yield* input.fill(4))) return false;
    return isSkippableFrameAt(input.peek(4), 0) || readLittleEndian(input.peek(4), 0, 4) === FRAME_MAGIC;
  }
  const run = { firstFrameOffset: HEADER_BYTES, expectsAnotherFrame };
  for (const step of decodeFrames(input, { ...settings, magicless: false }, run, trace)) {
    if (step instanceof Uint8Array) decodedBytes += step.length;
    else if (step.kind === 'expect-output') continue;
    yield step;
  }

  if (decodedBytes !== contentBytes) {
    const sizes = `Length is ${contentBytes}, but the stream holds ${count(decodedBytes, 'byte')}`;
    throw new CodecError('corrupt', sizes, LENGTH_BIT);
  }
  const foundBytes = input.offset - HEADER_BYTES;
  if (foundBytes !== streamBytes) {
    yield notice(`CompressedLength is ${streamBytes}, but the stream takes ${count(foundBytes, 'byte')}`);
  }
  yield* passTrailingBytes(input, trace);
};

function* passTrailingBytes(input: Input, trace?: Trace): Coding {
  const start = input.offset;
  while (!(yield* input.atEnd())) input.skip(input.available);
  if (input.offset === start) return;
  trace?.field(TRAILING_BYTES, start * 8, input.bitOffset);
  yield notice(`Ignored ${count(input.offset - start, 'byte')} after the end of the stream`);
}
