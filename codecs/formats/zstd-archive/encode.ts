import type { Coder } from '../../core/coder.ts';
import { notice } from '../../core/notices.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { zstd } from '../zstd/descriptor.ts';
import { encode as encodeFrame } from '../zstd/encode.ts';
import { HEADER_BYTES, writeHeader } from './header.ts';

/** Yielded for output that is held back, so that progress and cancelling still work. */
const NO_OUTPUT = new Uint8Array(0);

/** The header needs the size of the frame, so the frame is held until the input ends. The input itself streams. */
export const encode: Coder = function* (input, { level, checksum }) {
  const pieces: Uint8Array[] = [];
  let streamBytes = 0;
  for (const step of encodeFrame(input, resolveSettings(zstd, 'encode', { level, checksum }))) {
    if (step instanceof Uint8Array) {
      if (step.length > 0) pieces.push(step.slice());
      streamBytes += step.length;
      yield NO_OUTPUT;
    } else if (step.kind !== 'expect-output') {
      yield step;
    }
  }
  if (input.offset === 0) {
    yield notice(
      'compatibility',
      "The input is empty, and the format's original reader refuses an empty archive",
    );
  }
  yield { kind: 'expect-output', byteCount: HEADER_BYTES + streamBytes };
  yield writeHeader({ contentBytes: input.offset, streamBytes });
  yield* pieces;
};
