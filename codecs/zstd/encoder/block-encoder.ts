import type { Input } from '../../core/input.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { INITIAL_REPEAT_OFFSETS } from '../sequence-codes.ts';
import type { EncoderKernel } from './encoder-kernel.ts';
import { FRAME_STATE, MATCH_TABLES, SEQUENCE_STORE } from './kernels/layout.ts';
import { windowBytesOf, type Parameters } from './parameters.ts';
import { STRATEGIES } from './strategies/index.ts';
import type { Search, Strategy } from './strategies/strategy.ts';
import { Window } from './window.ts';

/** Turns input into consecutive blocks. It knows nothing of the frame around them. */
export class BlockEncoder implements Search {
  readonly kernel: EncoderKernel;
  readonly parameters: Parameters;
  readonly tables = MATCH_TABLES;
  readonly windowStart: number;
  /** The first address left free for output. */
  readonly memoryEnd: number;
  /** Block_Maximum_Size, RFC 8878 §3.1.1.2.4. */
  readonly maxBlockBytes: number;
  private readonly strategy: Strategy;
  private readonly window: Window;

  /** `contentBytes` is how much will be loaded, any prefix included, if that is known. */
  constructor(kernel: EncoderKernel, parameters: Parameters, contentBytes?: number) {
    this.kernel = kernel;
    this.parameters = parameters;
    this.strategy = STRATEGIES[parameters.strategy];
    const windowBytes = windowBytesOf(parameters.windowLog);
    const tablesEnd = this.tables + this.strategy.tableBytes(parameters);
    this.maxBlockBytes = Math.min(windowBytes, MAX_BLOCK_BYTES);
    this.window = new Window(tablesEnd, windowBytes, contentBytes);
    this.windowStart = this.window.start;
    this.memoryEnd = this.window.memoryEnd;
    kernel.reserve(this.memoryEnd);
    kernel.bytes.fill(0, this.tables, tablesEnd);
    kernel.exports.resetEntropyState(FRAME_STATE, ...INITIAL_REPEAT_OFFSETS);
  }

  /** Before the first block: history that matches may copy, but that is not itself encoded. */
  loadPrefix(prefix: Uint8Array): void {
    const reachable = prefix.subarray(Math.max(0, prefix.length - windowBytesOf(this.parameters.windowLog)));
    const start = this.window.end;
    this.kernel.bytes.set(reachable, start);
    this.window.end += reachable.length;
    this.strategy.index(this, start, this.window.end);
  }

  /** Moves the next block's bytes into the window, and returns their address. */
  load(input: Input, byteCount: number): number {
    const shiftBytes = this.window.makeRoom(this.kernel.bytes, byteCount);
    if (shiftBytes > 0) this.strategy.slide(this, shiftBytes);
    const start = this.window.end;
    input.takeInto(this.kernel.bytes, start, byteCount);
    this.window.end += byteCount;
    return start;
  }

  /** Encodes what was last loaded, from `start`, to `output`, which needs `BLOCK_ATTEMPT_BYTES`. Returns its end. */
  write(output: number, start: number, isLast: boolean): number {
    const { end } = this.window;
    const sequencesEnd = this.strategy.parse(this, start, end, SEQUENCE_STORE);
    const { compressesLiterals } = this.parameters;
    const { writeBlock } = this.kernel.exports;
    return writeBlock(
      output,
      FRAME_STATE,
      start,
      end,
      SEQUENCE_STORE,
      sequencesEnd,
      compressesLiterals,
      isLast,
    );
  }
}
