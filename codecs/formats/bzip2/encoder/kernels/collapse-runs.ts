/** The first stage: a run of 4 to 255 equal bytes becomes four of them and a count. */
import { RUN_PREFIX_BYTES } from '../../kernels/layout.ts';
import { runStartsAt } from '../../kernels/vectors.ts';
import { LONGEST_RUN_BYTES } from './layout.ts';

let targetReached: usize = 0;

/** Where the last call stopped writing. */
export function collapsedEnd(): usize {
  return targetReached;
}

// @inline
function runBytesAt(address: usize, mostBytes: u32): u32 {
  const repeated = v128.load8_splat(address);
  let length: u32 = 0;
  let others: u32 = 0;
  while (others == 0 && length < mostBytes) {
    others = i8x16.bitmask(i8x16.ne(v128.load(address + length), repeated));
    // The extra bit makes `ctz` stop at 16 when no bit is set, so both cases share one addition.
    length += ctz(others | 0x10000);
  }
  return min(length, mostBytes);
}

/**
 * Takes single bytes and whole runs that start before `stop`, while they fit below `targetLimit`, and returns the
 * address of the first byte left. A run may go on to `end`.
 */
export function collapseRuns(
  source: usize,
  stop: usize,
  end: usize,
  target: usize,
  targetLimit: usize,
): usize {
  while (source < stop && target < targetLimit) {
    const runStarts = runStartsAt(source);
    // Copies 16 bytes before it is known how many are single, which saves a loop over them.
    v128.store(target, v128.load(source));
    if (runStarts == 0 && source + 16 <= stop && target + 16 <= targetLimit) {
      source += 16;
      target += 16;
      continue;
    }
    const singles = min(ctz(runStarts | 0x10000), u32(min(stop - source, targetLimit - target)));
    source += singles;
    target += singles;
    if (source == stop || target == targetLimit) break;

    const runBytes = runBytesAt(source, min(u32(end - source), u32(LONGEST_RUN_BYTES)));
    store<u32>(target, load<u32>(source));
    if (runBytes < u32(RUN_PREFIX_BYTES)) {
      // The vector saw stale bytes beyond `end`.
      source++;
      target++;
      continue;
    }
    if (target + RUN_PREFIX_BYTES >= targetLimit) break;
    store<u8>(target, runBytes - RUN_PREFIX_BYTES, RUN_PREFIX_BYTES);
    source += runBytes;
    target += RUN_PREFIX_BYTES + 1;
  }
  targetReached = target;
  return source;
}
