/** Applies a patch of either layout to an old file that is in memory, as the dictionary. */
import { concatBytes } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import { watchOutput, type Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Trace } from '../../structure/trace.ts';
import { FileHasher, hashFile, piecesOf } from './file-hash.ts';
import { decodeFrame, trailingBytes } from './frame.ts';
import {
  checkNewHash,
  checkOldHash,
  checkOldSize,
  missingOldFile,
  readHeader,
  type PatchHeader,
} from './header.ts';
import { FRAME_BYTES, UNOPENED_FRAME } from './parts.ts';
import { readRangeList } from './stretch.ts';

export const decode: Coder = function* (input, { dictionaries }, trace) {
  const header = yield* readHeader(input, trace);
  const [oldFile = new Uint8Array(0)] = dictionaries;
  if (oldFile.length === 0 && header.oldBytes > 0) {
    if (trace) yield* outlineUnopened(input, header, trace);
    throw missingOldFile(header);
  }
  checkOldSize(header, oldFile.length);
  checkOldHash(header, yield* hashFile(oldFile, header.pieceBytes));
  yield { kind: 'expect-output', byteCount: header.newBytes };
  const hasher = new FileHasher(header.pieceBytes);
  yield* watchOutput(decodeBody(input, header, oldFile, trace), (bytes) => hasher.update(bytes));
  checkNewHash(header, hasher.finish());
  if (!(yield* input.atEnd())) throw trailingBytes(input.bitOffset);
};

function* decodeBody(input: Input, header: PatchHeader, oldFile: Uint8Array, trace?: Trace): Coding {
  if (!header.hasStretches)
    return yield* decodeFrame(input, { reference: oldFile, contentBytes: header.newBytes }, trace);
  for (const stretch of piecesOf(header.newBytes, header.pieceBytes)) {
    const { ranges, frame } = yield* readRangeList(input, header, stretch, trace);
    const reference = concatBytes(ranges.map(({ start, end }) => oldFile.subarray(start, end)));
    yield* decodeFrame(
      input,
      { reference, contentBytes: stretch.end - stretch.start, end: frame.end },
      trace,
    );
  }
}

/** An old file may be far too large to inspect with, and the range lists can be read without it. */
function* outlineUnopened(input: Input, header: PatchHeader, trace: Trace): Coding {
  if (!header.hasStretches) return;
  for (const stretch of piecesOf(header.newBytes, header.pieceBytes)) {
    const { frame } = yield* readRangeList(input, header, stretch, trace);
    const [startBit, endBit] = [frame.start * 8, frame.end * 8];
    yield* input.need(frame.end - frame.start, 'a frame');
    trace.openBlock({
      type: UNOPENED_FRAME,
      style: 'compressed',
      variant: 'not decoded',
      startBit,
      endBit,
      describe: (block) => block.field(FRAME_BYTES, startBit, endBit),
    });
    input.skip(frame.end - frame.start);
    trace.closeBlock(0);
  }
}
