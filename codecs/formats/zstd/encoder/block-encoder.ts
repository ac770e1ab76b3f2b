import type { Input } from '../../../core/input.ts';
import { SEQUENCE_BYTES } from '../../../lz/kernels/layout.ts';
import { INITIAL_ENTROPY_STATE, type EntropyState } from '../decoder/entropy-state.ts';
import type { EncoderKernel } from './encoder-kernel.ts';
import { FRAME_STATE, MATCH_TABLES, PARSE_STATE, SEQUENCE_STORE, STATE_BYTES } from './kernels/layout.ts';
import { planMemory, type MemoryOptions, type MemoryPlan } from './memory.ts';
import { blockBytesOf, windowBytesOf, type Parameters } from './parameters.ts';
import { writeStartingState } from './starting-state.ts';
import { STRATEGIES } from './strategies/index.ts';
import { NO_SEQUENCES, type Search, type SequenceRange, type Strategy } from './strategies/strategy.ts';
import type { Window } from './window.ts';

/** Turns input into consecutive blocks. It knows nothing of the frame around them. */
export class BlockEncoder implements Search {
  readonly kernel: EncoderKernel;
  readonly parameters: Parameters;
  readonly tables = MATCH_TABLES;
  readonly scratch: number;
  /** The address of the caller's own region. */
  readonly reserved: number;
  readonly window: Window;
  /** The address of the oldest byte that a match may copy. */
  readonly windowStart: number;
  /** The first address left free for output. */
  readonly memoryEnd: number;
  /** Block_Maximum_Size, RFC 8878 §3.1.1.2.4. */
  readonly maxBlockBytes: number;
  /** How far the window's content has moved down in all. */
  slidBytes = 0;
  private readonly strategy: Strategy;
  private readonly plan: MemoryPlan;
  /** Where the window ended at the snapshot. */
  private snapshotEnd: number | undefined;

  /** `contentBytes` is the most that will be loaded, any prefix included, if that is known. */
  constructor(kernel: EncoderKernel, parameters: Parameters, contentBytes?: number, options?: MemoryOptions) {
    this.kernel = kernel;
    this.parameters = parameters;
    this.strategy = STRATEGIES[parameters.strategy];
    this.maxBlockBytes = blockBytesOf(parameters);
    this.plan = planMemory(parameters, contentBytes, options);
    this.scratch = this.plan.scratch;
    this.reserved = this.plan.reserved;
    this.window = this.plan.window;
    this.windowStart = this.window.start;
    this.memoryEnd = this.window.memoryEnd;
    // Memory that is yet to be grown comes zeroed, and costs nothing until it is touched.
    const clearedBytes = this.strategy.clearedBytes?.(parameters) ?? this.plan.tablesEnd - this.tables;
    kernel.bytes.fill(0, this.tables, this.tables + clearedBytes);
    kernel.reserve(this.memoryEnd);
    kernel.exports.setWindow(this.windowStart, windowBytesOf(parameters.windowLog));
    this.setEntropyState(INITIAL_ENTROPY_STATE);
  }

  /** Before the first block: the tables that it may reuse, and the repeat offsets, with 0 for an unknown one. */
  setEntropyState(state: Readonly<EntropyState>): void {
    writeStartingState(this.kernel, state);
  }

  /**
   * Before the first block: history that matches may copy, but that is not itself encoded. The strategy is shown only
   * its last `indexedBytes`, which by default is as much as its tables can hold.
   */
  loadPrefix(prefix: Uint8Array, indexedBytes = 8 * 2 ** Math.max(this.parameters.hashLog, 16)): void {
    const reachable = prefix.subarray(Math.max(0, prefix.length - windowBytesOf(this.parameters.windowLog)));
    this.kernel.bytes.set(reachable, this.window.end);
    this.window.end += reachable.length;
    this.strategy.index(this, this.window.end - Math.min(indexedBytes, reachable.length), this.window.end);
  }

  /** Remembers the tables and the entropy state, for `restore`. Needs the option `keepsSnapshot`. */
  snapshot(): void {
    const { snapshot, tablesEnd } = this.plan;
    this.kernel.bytes.copyWithin(snapshot, this.tables, tablesEnd);
    this.kernel.bytes.copyWithin(snapshot + tablesEnd - this.tables, FRAME_STATE, FRAME_STATE + STATE_BYTES);
    this.snapshotEnd = this.window.end;
  }

  /** Forgets all that was loaded since the snapshot. Returns false if the window has slid, which makes that impossible. */
  restore(): boolean {
    if (this.snapshotEnd === undefined || this.slidBytes > 0) return false;
    const { snapshot, tablesEnd } = this.plan;
    const tableBytes = tablesEnd - this.tables;
    // Undoing one position takes about as long as copying 64 bytes.
    if (this.strategy.undo && (this.window.end - this.snapshotEnd) * 64 < tableBytes) {
      this.strategy.undo(this, snapshot, this.snapshotEnd, this.window.end);
    } else {
      this.kernel.bytes.copyWithin(this.tables, snapshot, snapshot + tableBytes);
    }
    this.kernel.bytes.copyWithin(FRAME_STATE, snapshot + tableBytes, snapshot + tableBytes + STATE_BYTES);
    this.window.end = this.snapshotEnd;
    return true;
  }

  /** Moves the next block's bytes into the window, and returns their address. */
  load(input: Input, byteCount: number): number {
    const shiftBytes = this.window.makeRoom(this.kernel.bytes, byteCount);
    if (shiftBytes > 0) this.strategy.slide(this, shiftBytes);
    this.slidBytes += shiftBytes;
    const start = this.window.end;
    input.takeInto(this.kernel.bytes, start, byteCount);
    this.window.end += byteCount;
    return start;
  }

  /**
   * Encodes what was last loaded, from `start`, as one block or several. `output` needs `BLOCK_ATTEMPT_BYTES`; its end
   * is returned. `longMatches` lie in the caller's memory: true matches of at least 4 bytes within these bytes, in
   * order and without overlap.
   */
  write(output: number, start: number, isLast: boolean, longMatches = NO_SEQUENCES): number {
    const { end } = this.window;
    const sequences = { first: SEQUENCE_STORE, end: this.parse(start, longMatches) };
    const { splitLog } = this.parameters;
    if (splitLog === 0) return this.writeImproved(output, start, end, sequences, isLast);

    const { planBlocks, nextCut, positionAtCut, sequenceAtCut } = this.kernel.exports;
    planBlocks(start, end, sequences.first, sequences.end, 1 << splitLog);
    for (let cut = 0, position = output, blockStart = start; ;) {
      const first = sequenceAtCut(cut);
      cut = nextCut(cut);
      const blockEnd = positionAtCut(cut) >>> 0;
      const part = { first, end: sequenceAtCut(cut) };
      position = this.writeImproved(position, blockStart, blockEnd, part, isLast && blockEnd === end);
      if (blockEnd === end) return position;
      blockStart = blockEnd;
    }
  }

  /** Encodes what was last loaded, from `start`, as exactly one block with these matches, which must be true. */
  writeSequences(output: number, start: number, sequences: SequenceRange, isLast: boolean): number {
    return this.writeBlock(output, start, this.window.end, sequences, isLast);
  }

  private writeImproved(
    output: number,
    start: number,
    end: number,
    sequences: SequenceRange,
    isLast: boolean,
  ): number {
    const best = this.strategy.improve?.(this, output, start, end, sequences) ?? sequences;
    const { splitLog, compressesLiterals } = this.parameters;
    if (splitLog === 0 || !compressesLiterals) return this.writeBlock(output, start, end, best, isLast);
    return this.kernel.exports.writeBlockAroundRun(output, start, end, best.first, best.end, isLast) >>> 0;
  }

  private writeBlock(
    output: number,
    start: number,
    end: number,
    sequences: SequenceRange,
    isLast: boolean,
  ): number {
    const { compressesLiterals } = this.parameters;
    const { writeBlock } = this.kernel.exports;
    return writeBlock(output, start, end, sequences.first, sequences.end, compressesLiterals, isLast) >>> 0;
  }

  /** Fills the sequence store with the long matches and what the strategy finds between them. Returns its end. */
  private parse(start: number, longMatches: SequenceRange): number {
    const { strategy, kernel, window } = this;
    if (strategy.parseWithKnown)
      return strategy.parseWithKnown(this, start, window.end, SEQUENCE_STORE, longMatches);
    const { exports } = kernel;
    exports.copyRepeatOffsets(PARSE_STATE, FRAME_STATE);
    let position = start;
    let sequence = SEQUENCE_STORE;
    for (let match = longMatches.first; match < longMatches.end; match += SEQUENCE_BYTES) {
      const gapEnd = this.parseGap(position, exports.matchStartOf(match) >>> 0, sequence);
      kernel.bytes.copyWithin(gapEnd, match, match + SEQUENCE_BYTES);
      exports.followSequences(PARSE_STATE, position, sequence, gapEnd + SEQUENCE_BYTES);
      sequence = gapEnd + SEQUENCE_BYTES;
      position = exports.matchEndOf(match) >>> 0;
    }
    return this.parseGap(position, window.end, sequence);
  }

  /** Runs the strategy over bytes that no long match covers, from the repeat offsets in `PARSE_STATE`. */
  private parseGap(start: number, end: number, sequence: number): number {
    const { repeatOffset, setRecentDistances } = this.kernel.exports;
    setRecentDistances(repeatOffset(PARSE_STATE, 0), repeatOffset(PARSE_STATE, 1));
    return this.strategy.parse(this, start, end, sequence);
  }
}
