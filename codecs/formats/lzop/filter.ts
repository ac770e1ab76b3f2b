import { SEQUENCE } from '../../structure/common-parts.ts';
import type { BlockTrace } from '../../structure/trace.ts';

/** lzop's filter, in place: each byte of a block becomes its difference from the byte `distance` before it. */
export function applyFilter(block: Uint8Array, distance: number): Uint8Array {
  for (let index = block.length - 1; index >= distance; index--) block[index] -= block[index - distance];
  return block;
}

export function undoFilter(block: Uint8Array, distance: number): Uint8Array {
  for (let index = distance; index < block.length; index++) block[index] += block[index - distance];
  return block;
}

/** The matches of a filtered block repeat differences and not output, so its sequences are reported as plain parts. */
export function withoutMatches(trace: BlockTrace): BlockTrace {
  let isInSequence = false;
  const endSequence = (value?: string): void => {
    if (isInSequence) trace.close({ value });
    isInSequence = false;
  };
  return {
    open(type, details) {
      endSequence();
      trace.open(type, details);
    },
    openSequence(type = SEQUENCE) {
      if (!isInSequence) trace.open(type);
      isInSequence = true;
    },
    closeSequence: (length, distance) => endSequence(`${length} differences from ${distance} back`),
    literals: (type, startBit, endBit) => trace.field(type, startBit, endBit),
    field: trace.field.bind(trace),
    close: trace.close.bind(trace),
    annotate: trace.annotate.bind(trace),
    word: (word) => trace.word(word),
    table: trace.table.bind(trace),
  };
}
