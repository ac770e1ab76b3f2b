/** Writes the layout that the zstd tool can apply: the header, and one frame against all of the old file. */
import type { Coder } from '../../core/coder.ts';
import { encode as encodeFrame } from '../zstd/encode.ts';
import { MOST_ONE_FRAME_BYTES } from './constants.ts';
import { hashFile } from './file-hash.ts';
import { frameSettings } from './frame.ts';
import { DEFAULT_PIECE_BYTES, writeHeader } from './header.ts';

export const encode: Coder = function* (input, { level, dictionaries }) {
  const [oldFile = new Uint8Array(0)] = dictionaries;
  // The header has the new file's hash, so all of that must have come. It is left for the frame to consume.
  if ((input.totalBytes ?? 0) > MOST_ONE_FRAME_BYTES || (yield* input.fill(MOST_ONE_FRAME_BYTES + 1)))
    yield* input.readAll(MOST_ONE_FRAME_BYTES, 'A patch of one frame');
  yield writeHeader({
    hasStretches: false,
    pieceBytes: DEFAULT_PIECE_BYTES,
    oldBytes: oldFile.length,
    newBytes: input.available,
    oldHash: yield* hashFile(oldFile, DEFAULT_PIECE_BYTES),
    newHash: yield* hashFile(input.peek(input.available), DEFAULT_PIECE_BYTES),
  });
  yield* encodeFrame(input, frameSettings('encode', oldFile, { level }));
};
