/** Counts the symbols that a block would hold, without writing it. */
import { countBytes } from '../../../../entropy/kernels/histogram.ts';
import { SEQUENCE_BYTES } from '../../../../lz/kernels/layout.ts';
import {
  CODED_BYTES,
  CODED_EXTRA_BIT_COUNT,
  CODED_SEQUENCES,
  LITERAL_HISTOGRAM,
  LITERALS,
} from './layout.ts';
import { gatherLiterals } from './literals-section.ts';
import { codeSequences } from './sequence-coding.ts';

/** Fills `TALLY`, and moves the working state's repeat offsets on. Returns the count of extra bits. */
export function tallySymbols(start: usize, end: usize, firstSequence: usize, endSequence: usize): u32 {
  countBytes(LITERAL_HISTOGRAM, LITERALS, LITERALS + gatherLiterals(start, end, firstSequence, endSequence));
  codeSequences(start, firstSequence, endSequence);
  let extraBits: u32 = 0;
  let coded: usize = CODED_SEQUENCES;
  for (let sequence = firstSequence; sequence < endSequence; sequence += SEQUENCE_BYTES) {
    extraBits += load<u8>(coded, CODED_EXTRA_BIT_COUNT);
    coded += CODED_BYTES;
  }
  return extraBits;
}
