/** A raw block: tokens that each start with a control byte, with no header or end marker. */
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { Output } from '../../lz/output.ts';
import { tooFarBack } from '../../lz/tokens.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import { LENGTH_BIAS, LONG_LENGTH_CODE, MAX_LITERAL_RUN } from './constants.ts';
import * as parts from './parts.ts';

export interface Block {
  bytes: Uint8Array;
  /** Where it lies in its file. */
  startBit: number;
  decodedBytes: number | undefined;
  /** What it means if the tokens end early. A block in a container is known to be complete. */
  cutCode: 'truncated' | 'corrupt';
}

export function* readBlock(
  { bytes, startBit, decodedBytes, cutCode }: Block,
  output: Output,
  trace?: BlockTrace,
): Coding {
  const outputStart = output.length;
  const endBit = startBit + bytes.length * 8;
  for (let at = 0; at < bytes.length;) {
    if (output.isDue) yield* output.drain();
    const bit = startBit + at * 8;
    const control = bytes[at];
    const isRun = control < MAX_LITERAL_RUN;
    const lengthCode = control >> 5;
    const isLong = lengthCode === LONG_LENGTH_CODE;
    const tokenBytes = isRun ? control + 2 : isLong ? 3 : 2;
    if (at + tokenBytes > bytes.length) {
      const reason = `The block ends inside a token of ${tokenBytes} bytes, with ${bytes.length - at} left`;
      throw new CodecError(cutCode, reason, bit);
    }
    const length = isRun ? control + 1 : lengthCode + LENGTH_BIAS + (isLong ? bytes[at + 1] : 0);
    const madeBytes = output.length - outputStart;
    if (decodedBytes !== undefined && madeBytes + length > decodedBytes) {
      throw new CodecError(
        'corrupt',
        `The block decodes to more than its stated size of ${decodedBytes} bytes`,
        bit,
      );
    }
    const tokenEndBit = bit + tokenBytes * 8;
    trace?.openSequence();
    if (isRun) {
      output.append(bytes, at + 1, length);
      trace?.field(parts.RUN_LENGTH, bit, bit + 8, control);
      trace?.literals(parts.LITERALS, bit + 8, tokenEndBit, length);
    } else {
      const low = bytes[at + tokenBytes - 1];
      const distance = ((control & 31) << 8) + low + 1;
      trace?.field(parts.DISTANCE_HIGH, bit, bit + 5, control & 31);
      trace?.field(parts.LENGTH_CODE, bit + 5, bit + 8, lengthCode);
      if (isLong) trace?.field(parts.LENGTH_EXTRA, bit + 8, bit + 16, bytes[at + 1]);
      trace?.field(parts.DISTANCE_LOW, tokenEndBit - 8, tokenEndBit, low);
      if (distance > madeBytes) throw tooFarBack(distance, madeBytes, tokenEndBit - 8);
      output.copyMatch(distance, length);
      trace?.closeSequence(length, distance);
    }
    at += tokenBytes;
  }
  const madeBytes = output.length - outputStart;
  if (decodedBytes !== undefined && madeBytes < decodedBytes) {
    const reason = `The block decodes to ${count(madeBytes, 'byte')}, but its stated size is ${decodedBytes}`;
    throw new CodecError(cutCode, reason, endBit);
  }
}
