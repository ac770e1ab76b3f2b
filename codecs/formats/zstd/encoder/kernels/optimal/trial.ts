/** Measures a parse by encoding it, and takes the prices for the next one from it. */
import { writeBlockFrom } from '../block.ts';
import { copyRepeatOffsets } from '../entropy-state.ts';
import { FRAME_STATE, STATE_BYTES, TRIAL_STATE, WORKING_STATE } from '../layout.ts';
import { tallySymbols } from '../tally.ts';
import { setPricesFromTally } from './prices.ts';

/** The size of the next block if it had these sequences. `output` is overwritten, but the frame's state is not. */
export function measureBlock(
  output: usize,
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
): usize {
  memory.copy(TRIAL_STATE, FRAME_STATE, STATE_BYTES);
  return writeBlockFrom(output, TRIAL_STATE, start, end, firstSequence, endSequence, true) - output;
}

export function setPricesFromParse(start: usize, end: usize, firstSequence: usize, endSequence: usize): void {
  copyRepeatOffsets(WORKING_STATE, FRAME_STATE);
  tallySymbols(start, end, firstSequence, endSequence);
  setPricesFromTally();
}
