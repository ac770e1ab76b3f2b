/**
 * Cuts that are exact to the sequence, which the splitter's pieces are too coarse for. In a steady run, as in a table
 * whose rows differ from earlier ones in one field, every sequence is the same. Alone in a block, such a run takes no
 * bits at all, since the literals and all three alphabets are RLE. One odd sequence beside it makes every other pay.
 */
import { SEQUENCE_BYTES, SEQUENCE_DISTANCE } from '../../../../lz/kernels/layout.ts';
import { matchEndOf, matchStartOf } from '../../../../lz/kernels/matches.ts';
import { writeBlockFrom } from './block.ts';
import { repeatOffset } from './entropy-state.ts';
import { FRAME_STATE, STATE_BYTES, TRIAL_STATE } from './layout.ts';

/** A shorter run can hardly pay for another block's headers. */
const FEWEST_RUN_SEQUENCES: usize = 64;
const CUT_BEFORE = 1;
const CUT_AFTER = 2;

/** The longest run, as a range of the sequence store. */
let runFirst: usize = 0;
let runEnd: usize = 0;
/** The header of the block that was written last. */
let lastHeader: usize = 0;

function findLongestRun(start: usize, firstSequence: usize, endSequence: usize): void {
  runFirst = runEnd = firstSequence;
  let first = firstSequence;
  let latestDistance = repeatOffset(FRAME_STATE, 0);
  let latestShape: u64 = 0;
  for (let sequence = firstSequence; sequence < endSequence; sequence += SEQUENCE_BYTES) {
    const next = sequence + SEQUENCE_BYTES;
    const distance = load<u32>(sequence, SEQUENCE_DISTANCE);
    // Both lengths and the first literal, in one number.
    const shape =
      (u64(matchStartOf(sequence) - start) << 32) |
      (u64(matchEndOf(sequence) - start) << 8) |
      load<u8>(start);
    // A new distance has another offset code than its repeats, so a run starts after it.
    first = select<usize>(
      select<usize>(first, sequence, shape == latestShape),
      next,
      distance == latestDistance,
    );
    if (next - first > runEnd - runFirst) {
      runFirst = first;
      runEnd = next;
    }
    latestDistance = distance;
    latestShape = shape;
    start = matchEndOf(sequence);
  }
}

/** Writes up to three blocks from `state`, and returns where they end. */
function writeWithCuts(
  cuts: i32,
  output: usize,
  state: usize,
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
): usize {
  for (let cut = CUT_BEFORE; cut <= CUT_AFTER; cut <<= 1) {
    const sequence = cut == CUT_BEFORE ? runFirst : runEnd;
    if (!(cuts & cut) || sequence == firstSequence) continue;
    const position = matchEndOf(sequence - SEQUENCE_BYTES);
    if (position == end) continue;
    output = writeBlockFrom(output, state, start, position, firstSequence, sequence, true);
    start = position;
    firstSequence = sequence;
  }
  lastHeader = output;
  return writeBlockFrom(output, state, start, end, firstSequence, endSequence, true);
}

/** Like `writeBlock`, but cuts before or after a run of a quarter of the sequences or more, where that measures smaller. */
export function writeBlockAroundRun(
  output: usize,
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
  isLast: bool,
): usize {
  findLongestRun(start, firstSequence, endSequence);
  let bestCuts = 0;
  if (runEnd - runFirst >= max(FEWEST_RUN_SEQUENCES * SEQUENCE_BYTES, (endSequence - firstSequence) >> 2)) {
    let leastEnd = usize.MAX_VALUE;
    for (let cuts = 0; cuts <= (CUT_BEFORE | CUT_AFTER); cuts++) {
      memory.copy(TRIAL_STATE, FRAME_STATE, STATE_BYTES);
      const trialEnd = writeWithCuts(cuts, output, TRIAL_STATE, start, end, firstSequence, endSequence);
      if (trialEnd >= leastEnd) continue;
      leastEnd = trialEnd;
      bestCuts = cuts;
    }
  }
  const blocksEnd = writeWithCuts(bestCuts, output, FRAME_STATE, start, end, firstSequence, endSequence);
  store<u8>(lastHeader, load<u8>(lastHeader) | u8(isLast));
  return blocksEnd;
}
