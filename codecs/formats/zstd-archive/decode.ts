/**
 * The original reader takes exactly Length bytes and ignores everything else. What it would pass over in silence gets a
 * notice here, except content beyond Length: cutting that off would give short output, so it is an error.
 */
import { bigEndian, readLittleEndian } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import { notice } from '../../core/notices.ts';
import { isSkippableFrameAt } from '../../core/skippable-frame.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import { decodeFrames } from '../zstd/decode.ts';
import { FRAME_MAGIC } from '../zstd/decoder/magic.ts';
import { ARCHIVE_MAGIC, LENGTH_BIT, readHeader } from './header.ts';

const decodeArchive: Coder = function* (input, settings, trace) {
  const startBit = input.bitOffset;
  const { contentBytes, streamBytes } = yield* readHeader(input, trace);
  const firstFrameOffset = input.offset;
  yield* input.need(1, 'the zstd stream');
  yield { kind: 'expect-output', byteCount: contentBytes };

  let decodedBytes = 0;
  function* expectsAnotherFrame(): Coding<boolean> {
    if (decodedBytes < contentBytes) return true;
    if (input.offset >= firstFrameOffset + streamBytes || !(yield* input.fill(4))) return false;
    return isSkippableFrameAt(input.peek(4), 0) || readLittleEndian(input.peek(4), 0, 4) === FRAME_MAGIC;
  }
  const run = { firstFrameOffset, expectsAnotherFrame };
  for (const step of decodeFrames(input, { ...settings, magicless: false }, run, trace)) {
    if (step instanceof Uint8Array) decodedBytes += step.length;
    else if (step.kind === 'expect-output') continue;
    yield step;
  }

  if (decodedBytes !== contentBytes) {
    const sizes = `Length is ${contentBytes}, but the stream holds ${count(decodedBytes, 'byte')}`;
    throw new CodecError('corrupt', sizes, startBit + LENGTH_BIT);
  }
  const foundBytes = input.offset - firstFrameOffset;
  if (foundBytes !== streamBytes) {
    yield notice(
      'size-mismatch',
      `CompressedLength is ${streamBytes}, but the stream takes ${count(foundBytes, 'byte')}`,
    );
  }
};

export const decode = joinedStreams(
  { name: 'ZSTD archive', magics: [[...bigEndian(ARCHIVE_MAGIC, 4)]] },
  decodeArchive,
);
