import { RUN_PREFIX_BYTES } from '../../kernels/layout.ts';
import { runStartsAt } from '../../kernels/vectors.ts';
import { OUTPUT, OUTPUT_BYTES } from './layout.ts';

let targetReached: usize = 0;

/** Where the last call stopped writing. */
export function expandedEnd(): usize {
  return targetReached;
}

/**
 * Expands runs into OUTPUT until it is full, and returns the address of the first byte left. That is past `end` if the
 * last run lacks its count.
 */
export function expandRuns(source: usize, end: usize): usize {
  let target: usize = OUTPUT;
  while (source < end && target < usize(OUTPUT + OUTPUT_BYTES)) {
    const runStarts = runStartsAt(source);
    // Copies 16 bytes before it is known how many are single, which saves a loop over them.
    v128.store(target, v128.load(source));
    if (runStarts == 0 && source + 16 <= end) {
      source += 16;
      target += 16;
      continue;
    }
    // The extra bit makes `ctz` stop at 16 when no run starts.
    const singles = min(ctz(runStarts | 0x10000), u32(end - source));
    source += singles;
    target += singles;
    if (source == end) break;

    // Fewer than four bytes before the end are no run, whatever stale bytes follow them.
    const isRun = source + RUN_PREFIX_BYTES <= end;
    const runBytes: u32 = isRun ? RUN_PREFIX_BYTES + u32(load<u8>(source, RUN_PREFIX_BYTES)) : 1;
    const runEnd = target + runBytes;
    // Fills whole vectors; what follows the run overwrites the excess.
    const repeated = v128.load8_splat(source);
    do {
      v128.store(target, repeated);
      target += 16;
    } while (target < runEnd);
    target = runEnd;
    source += select<u32>(RUN_PREFIX_BYTES + 1, 1, isRun);
  }
  targetReached = target;
  return source;
}
