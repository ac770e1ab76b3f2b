import { peekMsb } from '../../../bits/bit-reader.ts';
import type { Coding } from '../../../core/coding.ts';
import { CodecError, cutShort } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import { KiB } from '../../../core/limits.ts';
import { WINDOW_BYTES } from './kernels/layout.ts';

const REFILL_BYTES = 64 * KiB;

/** Reads an input's bits, the highest of each byte first, through a window in the kernel's memory. */
export class BitInput {
  readonly window: Uint8Array;
  /** Where the window lies in the file. */
  windowStartBit: number;
  /** The next bit, and the end of what has been loaded, counted from the start of the window. */
  position = 0;
  loadedBits = 0;
  /** A place in the file that `seek` may go back to, for as long as the window can hold all that follows it. */
  keptBit = Infinity;
  private readonly input: Input;

  constructor(input: Input, window: Uint8Array) {
    this.input = input;
    this.window = window;
    this.windowStartBit = input.bitOffset;
  }

  /** Where the next bit lies in the file. */
  get bitOffset(): number {
    return this.windowStartBit + this.position;
  }

  /** The end of what has been loaded, which is the end of the file once a refill has failed. */
  get loadedEndBit(): number {
    return this.windowStartBit + this.loadedBits;
  }

  has(bitCount: number): boolean {
    return this.position + bitCount <= this.loadedBits;
  }

  /** Loads at least one more byte, and returns false if there is none. */
  *refill(): Coding<boolean> {
    if (!(yield* this.input.fill(1))) return false;
    const loadedBytes = this.loadedBits >>> 3;
    const keptFrom = Math.max(Math.min(this.position, this.keptBit - this.windowStartBit), 0) >>> 3;
    const canKeep = loadedBytes - keptFrom + REFILL_BYTES <= WINDOW_BYTES;
    const droppedBytes = canKeep ? keptFrom : this.position >>> 3;
    if (droppedBytes > 0) this.window.copyWithin(0, droppedBytes, loadedBytes);
    const byteCount = Math.min(this.input.available, REFILL_BYTES);
    this.input.takeInto(this.window, loadedBytes - droppedBytes, byteCount);
    this.windowStartBit += droppedBytes * 8;
    this.position -= droppedBytes * 8;
    this.loadedBits += (byteCount - droppedBytes) * 8;
    return true;
  }

  /** Waits for `bitCount` bits, and returns false if the input ends first. */
  *fill(bitCount: number): Coding<boolean> {
    while (!this.has(bitCount)) if (!(yield* this.refill())) return false;
    return true;
  }

  /** Waits for `bitCount` bits. `what` completes the sentence "The input ends inside …". */
  *need(bitCount: number, what: string): Coding {
    if (!(yield* this.fill(bitCount))) throw this.truncated(what);
  }

  truncated(what: string): CodecError {
    return cutShort(`inside ${what}`, this.loadedEndBit);
  }

  /** The next `bitCount` bits, from 1 to 48, which must have been loaded. */
  peek(bitCount: number): number {
    const { window, position } = this;
    if (bitCount <= 24) return peekMsb(window, position, bitCount);
    return (
      peekMsb(window, position, 24) * 2 ** (bitCount - 24) + peekMsb(window, position + 24, bitCount - 24)
    );
  }

  take(bitCount: number): number {
    const value = this.peek(bitCount);
    this.position += bitCount;
    return value;
  }

  /** Goes to a bit of the file: back as far as the window allows, or forward over bytes that must exist. */
  *seek(bitOffset: number): Coding {
    if (bitOffset > this.loadedEndBit) {
      yield* this.input.discard(Math.floor((bitOffset - this.loadedEndBit) / 8), 'a block');
      this.windowStartBit = this.input.bitOffset;
      this.position = this.loadedBits = 0;
      yield* this.need(bitOffset % 8, 'a block');
    }
    this.position = Math.max(bitOffset - this.windowStartBit, 0);
  }

  *skipToEnd(): Coding {
    do this.position = this.loadedBits;
    while (yield* this.refill());
  }
}
