/** Codes one job after another in a kernel's memory. A job's blocks depend only on its bytes, its history and its flushes. */
import type { Input } from '../../../core/input.ts';
import { WINDOW_BYTES } from '../kernels/layout.ts';
import type { ChecksumName } from '../window.ts';
import { kernels, type Exports } from './kernels/compiled/encoder.ts';
import {
  CHAINS,
  CONTENT,
  JOB_BYTES,
  MEMORY_END,
  OPTIMAL,
  OPTIMAL_MEMORY_END,
  OUTPUT,
} from './kernels/layout.ts';
import { LEVELS, type Level } from './levels.ts';

const prepared = new WeakSet<Exports>();

/** Call `release` when done. */
export class JobEncoder {
  /** Of all the content that was encoded. */
  checksum: number;
  /** Where the job's content ends so far. */
  private end = CONTENT;
  private readonly kernel = kernels.acquire();
  private readonly level: Level;
  private readonly checksumName: ChecksumName | undefined;

  constructor(
    level: number,
    checksumName: ChecksumName | undefined,
    history: Uint8Array = new Uint8Array(0),
  ) {
    const { kernel } = this;
    this.level = LEVELS[level];
    this.checksumName = checksumName;
    this.checksum = checksumName === 'adler32' ? 1 : 0;
    kernel.reserve(this.level.strategy === OPTIMAL ? OPTIMAL_MEMORY_END : MEMORY_END);
    if (!prepared.has(kernel.exports)) kernel.exports.prepare();
    prepared.add(kernel.exports);
    this.startJob(history);
  }

  /** How much more the current job takes. It is never 0. */
  get roomBytes(): number {
    return CONTENT + JOB_BYTES - this.end;
  }

  /** Consumes up to `roomBytes`, and returns their blocks, borrowed. `after` is MORE, FLUSH or END. */
  encode(input: Input, after: number): Uint8Array {
    const { bytes, exports } = this.kernel;
    const start = this.end;
    const end = (this.end += Math.min(input.available, this.roomBytes));
    input.takeInto(bytes, start, end - start);
    if (this.checksumName) this.checksum = exports[this.checksumName](this.checksum, start, end) >>> 0;
    const blocks = bytes.subarray(OUTPUT, exports.encode(start, end, after));
    if (this.roomBytes === 0) this.startJob(bytes.subarray(CONTENT, end));
    return blocks;
  }

  release(): void {
    kernels.release(this.kernel);
  }

  private startJob(history: Uint8Array): void {
    const { level } = this;
    const { bytes, exports } = this.kernel;
    const window = history.subarray(-WINDOW_BYTES);
    bytes.set(window, CONTENT - window.length);
    this.end = CONTENT;
    if (level.strategy === CHAINS)
      exports.setSearch(level.shortDepth, level.longDepth, level.lazyBelow, level.lookAheadBytes);
    if (level.strategy === OPTIMAL)
      exports.setEffort(level.treeDepth, level.rounds, level.passes, level.startsTwice);
    exports.startJob(level.strategy, level.chunkTokens, window.length);
  }
}
