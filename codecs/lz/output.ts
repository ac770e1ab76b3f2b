import type { Coding } from '../core/coding.ts';
import { allocateBytes, KiB, outputLimitError } from '../core/limits.ts';

const PIECE_BYTES = 64 * KiB;
/** Up to here a loop is quicker than making a view to copy from. */
const SHORT_COPY_BYTES = 32;

/** The bytes that a coder has made. It grows as they come, and `drain` hands them over and drops the old ones. */
export class Output {
  /** Its first `end` bytes are the latest output. Growing replaces the array. */
  bytes = new Uint8Array(0);
  end = 0;
  private drainedEnd = 0;
  private droppedBytes = 0;
  private readonly windowBytes: number;
  private readonly limitBytes: number;

  /** `windowBytes` stay within reach of `copyMatch`. More than `limitBytes` in all is a `limit` error. */
  constructor(windowBytes = 0, limitBytes = Infinity) {
    this.windowBytes = windowBytes;
    this.limitBytes = limitBytes;
  }

  /** All bytes so far, dropped ones included. */
  get length(): number {
    return this.droppedBytes + this.end;
  }

  /** Enough has gathered to be worth draining. */
  get isDue(): boolean {
    return this.end - this.drainedEnd >= PIECE_BYTES;
  }

  /** The bytes that have not been dropped, borrowed. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.end);
  }

  push(byte: number): void {
    if (this.end === this.bytes.length) this.grow(1);
    this.bytes[this.end++] = byte;
  }

  append(source: Uint8Array, start = 0, byteCount = source.length - start): void {
    if (this.end + byteCount > this.bytes.length) this.grow(byteCount);
    const { bytes, end } = this;
    if (byteCount > SHORT_COPY_BYTES) bytes.set(source.subarray(start, start + byteCount), end);
    else for (let index = 0; index < byteCount; index++) bytes[end + index] = source[start + index];
    this.end += byteCount;
  }

  /** Copies byte by byte, so the source may overlap the copy. The caller has checked `distance`. */
  copyMatch(distance: number, byteCount: number): void {
    if (this.end + byteCount > this.bytes.length) this.grow(byteCount);
    const { bytes } = this;
    const stop = this.end + byteCount;
    for (let index = this.end; index < stop; index++) bytes[index] = bytes[index - distance];
    this.end = stop;
  }

  *drain(): Coding {
    if (this.length > this.limitBytes) throw outputLimitError(this.limitBytes);
    if (this.end > this.drainedEnd) yield this.bytes.subarray(this.drainedEnd, this.end);
    // Waiting for twice the window means that no byte is moved more than once.
    if (this.end >= 2 * this.windowBytes) {
      const dropCount = this.end - this.windowBytes;
      this.bytes.copyWithin(0, dropCount, this.end);
      this.droppedBytes += dropCount;
      this.end = this.windowBytes;
    }
    this.drainedEnd = this.end;
  }

  private grow(byteCount: number): void {
    if (this.length + byteCount > this.limitBytes) throw outputLimitError(this.limitBytes);
    const wantedBytes = Math.max(this.end + byteCount, 2 * this.bytes.length, KiB);
    const larger = allocateBytes(Math.min(wantedBytes, this.limitBytes - this.droppedBytes));
    larger.set(this.view());
    this.bytes = larger;
  }
}
