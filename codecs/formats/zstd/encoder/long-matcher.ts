import type { Kernel } from '../../../core/kernel.ts';
import { MiB } from '../../../core/limits.ts';
import { SEQUENCE_BYTES } from '../../../lz/kernels/layout.ts';
import { kernels, type Exports } from './kernels/compiled/long-matches.ts';
import { LONG_MATCH_STORE } from './kernels/frame/layout.ts';
import { longWindowOf, type LongPlan } from './long-plan.ts';
import type { Window } from './window.ts';

export const WORDS_PER_MATCH = SEQUENCE_BYTES / 4;
const INDEXED_AT_ONCE_BYTES = 4 * MiB;

/**
 * Finds the long matches of a whole frame, block after block. It alone holds the far history, so the jobs that encode
 * the blocks need only its results, and can run anywhere.
 */
export class LongMatcher {
  private readonly kernel: Kernel<Exports>;
  private readonly window: Window;
  private readonly reachBytes: number;
  /** How far the window's content has moved down in all, modulo 2^32. */
  private slidBytes = 0;

  constructor(plan: LongPlan) {
    this.window = longWindowOf(plan);
    this.reachBytes = plan.reachBytes;
    this.kernel = kernels.acquire();
    this.kernel.reserve(this.window.memoryEnd);
    const { resetLongMatcher, setLongMatchLimits } = this.kernel.exports;
    resetLongMatcher(this.window.start, plan.spacingLog, plan.bucketLog, plan.reachBytes < plan.totalBytes);
    setLongMatchLimits(plan.reachBytes, plan.nearBytes, plan.shortestMatch, plan.shortestResumedMatch);
  }

  /** Before the first block: takes in a dictionary's content, pausing now and then so that a job can be cancelled. */
  *loadHistory(history: Uint8Array): Generator<void, void> {
    const first = Math.max(0, history.length - this.reachBytes);
    for (let position = first; position < history.length; position += INDEXED_AT_ONCE_BYTES) {
      const start = this.append(history.subarray(position, position + INDEXED_AT_ONCE_BYTES));
      this.kernel.exports.indexAnchors(start, this.window.end, this.slidBytes);
      yield;
    }
  }

  /** For each match in the next block: its position in the block, its length and its distance. The array is borrowed. */
  find(block: Uint8Array): Uint32Array {
    const start = this.append(block);
    const storeEnd = this.kernel.exports.findLongMatches(start, this.window.end, this.slidBytes);
    const matches = new Uint32Array(
      this.kernel.bytes.buffer,
      LONG_MATCH_STORE,
      (storeEnd - LONG_MATCH_STORE) / 4,
    );
    for (let word = 0; word < matches.length; word += WORDS_PER_MATCH) matches[word] -= start;
    return matches;
  }

  release(): void {
    kernels.release(this.kernel);
  }

  private append(bytes: Uint8Array): number {
    this.slidBytes = (this.slidBytes + this.window.makeRoom(this.kernel.bytes, bytes.length)) >>> 0;
    const start = this.window.end;
    this.kernel.bytes.set(bytes, start);
    this.window.end += bytes.length;
    return start;
  }
}
