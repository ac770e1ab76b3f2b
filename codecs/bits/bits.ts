/** Bit streams in both orders. One call moves 24 bits at most. */
import { cutShort } from '../core/errors.ts';
import type { Output } from '../lz/output.ts';

abstract class Reader {
  bitOffset: number;
  protected readonly file: Uint8Array;

  constructor(file: Uint8Array, bitOffset: number) {
    this.file = file;
    this.bitOffset = bitOffset;
  }

  get bitsLeft(): number {
    return this.file.length * 8 - this.bitOffset;
  }

  /** Bits past the end read as 0. */
  abstract peek(bitCount: number): number;

  /** `what` completes the sentence "The input ends inside …". */
  skip(bitCount: number, what: string): void {
    if (bitCount > this.bitsLeft) throw cutShort(`inside ${what}`, this.file.length * 8);
    this.bitOffset += bitCount;
  }

  read(bitCount: number, what: string): number {
    const value = this.peek(bitCount);
    this.skip(bitCount, what);
    return value;
  }
}

/** Takes the lowest bit of each byte first. */
export class LsbReader extends Reader {
  peek(bitCount: number): number {
    const { file, bitOffset } = this;
    const at = bitOffset >>> 3;
    const window = file[at] | (file[at + 1] << 8) | (file[at + 2] << 16) | (file[at + 3] << 24);
    return (window >>> (bitOffset & 7)) & ((1 << bitCount) - 1);
  }
}

/** Takes the highest bit of each byte first. */
export class MsbReader extends Reader {
  peek(bitCount: number): number {
    const { file, bitOffset } = this;
    const at = bitOffset >>> 3;
    const window = (file[at] << 24) | (file[at + 1] << 16) | (file[at + 2] << 8) | file[at + 3];
    return (window >>> (32 - bitCount - (bitOffset & 7))) & ((1 << bitCount) - 1);
  }
}

export class LsbWriter {
  private pending = 0;
  private pendingBits = 0;
  private readonly output: Output;

  constructor(output: Output) {
    this.output = output;
  }

  write(value: number, bitCount: number): void {
    this.pending |= value << this.pendingBits;
    for (this.pendingBits += bitCount; this.pendingBits >= 8; this.pendingBits -= 8) {
      this.output.push(this.pending & 0xff);
      this.pending >>>= 8;
    }
  }

  /** Fills the last byte with zeros. */
  align(): void {
    this.write(0, -this.pendingBits & 7);
  }
}

/** Its output, which must not be drained, always ends in a padded byte, so it can be read or cut back at any time. */
export class MsbWriter {
  bitCount = 0;
  private readonly output: Output;

  constructor(output: Output) {
    this.output = output;
  }

  write(value: number, bitCount: number): void {
    const { output } = this;
    const freeBits = -this.bitCount & 7;
    let window = value << (32 - bitCount);
    if (freeBits > 0) output.bytes[output.end - 1] |= window >>> (32 - freeBits);
    window <<= freeBits;
    for (let left = bitCount - freeBits; left > 0; left -= 8, window <<= 8) output.push(window >>> 24);
    this.bitCount += bitCount;
  }

  truncate(bitCount: number): void {
    this.bitCount = bitCount;
    this.output.end = Math.ceil(bitCount / 8);
    if (bitCount % 8 > 0) this.output.bytes[this.output.end - 1] &= 0xff00 >> (bitCount % 8);
  }
}

/** Turns a code whose first bit is its highest into what an `LsbWriter` takes. */
export function reverseBits(code: number, bitCount: number): number {
  let reversed = 0;
  for (let bit = 0; bit < bitCount; bit++) reversed = (reversed << 1) | ((code >>> bit) & 1);
  return reversed;
}

export function symbolsByLength(lengths: readonly number[]): number[] {
  return [...lengths.keys()].sort((first, second) => lengths[first] - lengths[second]);
}
