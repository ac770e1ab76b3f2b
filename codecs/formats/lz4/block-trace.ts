/** Tells the inspector about a block's sequences, from the records of the traced kernel. */
import { readLittleEndian } from '../../core/bytes.ts';
import { Input } from '../../core/input.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import { BlockDecoder } from './block-decoder.ts';
import { EXTENDED_LENGTH, MIN_MATCH_BYTES } from './kernels/layout.ts';
import * as parts from './parts.ts';

/** The bytes that continue a length after its half of the token. */
function extensionBytes(length: number): number {
  return length < EXTENDED_LENGTH ? 0 : Math.floor((length - EXTENDED_LENGTH) / 255) + 1;
}

/**
 * Reports the sequences of `data`, which lies at `offset` in the file, up to any fault. It needs only the size of the
 * history, since what a match copies does not change what is reported.
 */
export function traceSequences(
  trace: BlockTrace,
  data: Uint8Array,
  offset: number,
  historyBytes: number,
  maxContentBytes: number,
): void {
  const blocks = new BlockDecoder();
  let position = 0;
  const bitAt = (index: number): number => (offset + index) * 8;

  /** Reports a sequence up to the end of its literals. */
  const traceLiterals = (literalLength: number, hasMatch: boolean): void => {
    const token = data[position];
    const start = bitAt(position);
    trace.openSequence(parts.SEQUENCE);
    trace.field(hasMatch ? parts.MATCH_NIBBLE : parts.UNUSED_NIBBLE, start, start + 4, token & 15);
    trace.field(parts.LITERAL_NIBBLE, start + 4, start + 8, token >> 4);
    position += 1 + extensionBytes(literalLength);
    if (literalLength >= EXTENDED_LENGTH) {
      trace.field(parts.LITERAL_EXTENSION, start + 8, bitAt(position), literalLength - EXTENDED_LENGTH);
    }
    if (literalLength > 0)
      trace.literals(parts.LITERALS, bitAt(position), bitAt(position + literalLength), literalLength);
    position += literalLength;
  };
  const traceOffset = (): void => {
    trace.field(parts.OFFSET, bitAt(position), bitAt(position + 2), readLittleEndian(data, position, 2));
    position += 2;
  };

  try {
    blocks.restart(new Uint8Array(historyBytes));
    blocks.load(Input.of(data, offset), data.length);
    blocks.listen(maxContentBytes, {
      sequence(literalLength, matchLength, matchOffset) {
        traceLiterals(literalLength, matchLength > 0);
        if (matchLength > 0) traceOffset();
        const extension = matchLength - MIN_MATCH_BYTES - EXTENDED_LENGTH;
        if (extension >= 0) {
          const start = bitAt(position);
          position += extensionBytes(matchLength - MIN_MATCH_BYTES);
          trace.field(parts.MATCH_EXTENSION, start, bitAt(position), extension);
        }
        trace.closeSequence(matchLength, matchOffset);
      },
      badOffset(literalLength) {
        traceLiterals(literalLength, true);
        traceOffset();
      },
    });
  } finally {
    blocks.release();
  }
}
