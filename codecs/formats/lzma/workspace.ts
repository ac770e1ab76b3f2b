/** A kernel instance: its words, and the model that lies in its memory. */
import type { Kernel } from '../../core/kernel.ts';
import { kernels, type Exports } from './kernels/compiled/lzma.ts';
import * as at from './kernels/layout.ts';
import type { Properties } from './properties.ts';

/** Places in range-coded data are multiples of this fraction of a bit, so that their sums are exact. */
const PLACES_PER_BIT = 4096;

export class Workspace {
  readonly kernel: Kernel<Exports> = kernels.acquire();
  readonly exports = this.kernel.exports;
  /** Indexed by address / 4. `reserve` replaces it. */
  words = new Uint32Array(0) as Uint32Array;
  private modelEnd = at.MODEL;
  private inputOffset = 0;

  constructor() {
    this.reserve(at.WINDOW);
  }

  release(): void {
    kernels.release(this.kernel);
  }

  reserve(endAddress: number): void {
    this.kernel.reserve(endAddress);
    if (this.words.length === 0) this.words = new Uint32Array(this.kernel.bytes.buffer);
  }

  get(address: number): number {
    return this.words[address / 4];
  }

  set(address: number, value: number): void {
    this.words[address / 4] = value;
  }

  /** All that decoding needs to resume, but for the window. */
  get checkpointWords(): Uint32Array {
    return this.words.subarray(at.RANGE / 4, this.modelEnd / 4);
  }

  setProperties({ lc, lp, pb }: Properties): void {
    this.set(at.LITERAL_CONTEXT_BITS, lc);
    this.set(at.LITERAL_POSITION_MASK, (1 << lp) - 1);
    this.set(at.POSITION_MASK, (1 << pb) - 1);
    this.modelEnd = at.MODEL + at.LITERALS + (at.LITERAL_CONTEXT_BYTES << (lc + lp));
    this.resetState();
  }

  /** Forgets the state, the repeat distances and all that the model has learnt. */
  resetState(): void {
    this.words.fill(0, at.STATE / 4, at.MODEL / 4);
    this.words.fill(at.EVEN_CHANCE * 0x10001, at.MODEL / 4, this.modelEnd / 4);
  }

  /** Says that INPUT holds the file from `offset` on. */
  startInput(offset: number): void {
    this.inputOffset = offset;
    this.set(at.CURSOR, at.INPUT);
  }

  /**
   * How far into the file the range decoder has come, in bits: those that it has taken in, less those that its range
   * has yet to use. A decision that keeps a share p of the range moves this on by -log2 p.
   */
  placeOf(cursor = this.get(at.CURSOR), range = this.get(at.RANGE)): number {
    const unusedBits = Math.round(Math.log2(range) * PLACES_PER_BIT) / PLACES_PER_BIT;
    return (this.inputOffset + cursor - at.INPUT) * 8 - unusedBits;
  }
}
