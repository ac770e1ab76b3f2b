/** Tells the inspector about a block, from the decoder's records. */
import { readLittleEndian } from '../../core/bytes.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import { BlockDecoder, readPreamble, type BlockOptions } from './block-decoder.ts';
import { COPY_1, COPY_2, FIRST_LONG_LITERAL, LITERAL, RECORD_WORDS, SOURCE } from './kernels/layout.ts';
import * as parts from './parts.ts';

export function traceBlock(trace: BlockTrace, block: Uint8Array, options: BlockOptions): void {
  const blockBit = (options.offset ?? 0) * 8;
  const preamble = readPreamble(block);
  if (preamble)
    trace.field(parts.PREAMBLE, blockBit, blockBit + preamble.byteCount * 8, preamble.contentBytes);
  const decoder = new BlockDecoder();
  try {
    const { records, refused, fault } = decoder.decode(block, { ...options, recordsElements: true });
    for (let word = 0; word < records.length; word += RECORD_WORDS) {
      const endBit = traceTag(trace, block, records[word] - SOURCE, blockBit);
      const length = records[word + 1];
      const offset = records[word + 2];
      if (offset > 0) trace.closeSequence(length, offset);
      else if (length > 0) trace.literals(parts.LITERALS, endBit, endBit + length * 8, length);
    }
    if (refused) traceTag(trace, block, refused.position, blockBit);
    if (fault) throw fault;
  } finally {
    decoder.release();
  }
}

/** Reports a tag with the length or offset after it, and returns where those end. */
function traceTag(trace: BlockTrace, block: Uint8Array, position: number, blockBit: number): number {
  const tag = block[position];
  const kind = tag & 3;
  const upper = tag >> 2;
  const start = blockBit + position * 8;
  const next = start + 8;
  trace.openSequence(parts.SEQUENCE);
  trace.field(kind === LITERAL ? parts.LITERAL_TAG : parts.COPY_TAG, start, start + 2, kind);
  if (kind === COPY_1) {
    trace.field(parts.SHORT_COPY_LENGTH, start + 2, start + 5, upper & 7);
    trace.field(parts.OFFSET_HIGH, start + 5, next, tag >> 5);
    trace.field(parts.OFFSET_LOW, next, next + 8, block[position + 1]);
    return next + 8;
  }
  if (kind === LITERAL && upper < FIRST_LONG_LITERAL) {
    trace.field(parts.LITERAL_LENGTH, start + 2, next, upper);
    return next;
  }
  const isLiteral = kind === LITERAL;
  const extraBytes = isLiteral ? upper - FIRST_LONG_LITERAL + 1 : kind === COPY_2 ? 2 : 4;
  const extra = readLittleEndian(block, position + 1, extraBytes);
  trace.field(isLiteral ? parts.LENGTH_SIZE : parts.COPY_LENGTH, start + 2, next, upper);
  trace.field(isLiteral ? parts.LITERAL_LENGTH : parts.OFFSET, next, next + extraBytes * 8, extra);
  return next + extraBytes * 8;
}
