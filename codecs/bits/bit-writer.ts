import type { Output } from '../lz/output.ts';

/** Fills each byte from its lowest bit. One call writes 24 bits at most. */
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

/**
 * Fills each byte from its highest bit. Its output, which must not be drained, always ends in a padded byte, so it can be
 * read or cut back at any time.
 */
export class MsbWriter {
  bitCount = 0;
  private readonly output: Output;

  constructor(output: Output) {
    this.output = output;
  }

  /** `value` must fit in `bitCount` bits, of which there may be 48. */
  write(value: number, bitCount: number): void {
    if (bitCount > 24) {
      this.write(Math.floor(value / 2 ** 24), bitCount - 24);
      this.write(value % 2 ** 24, 24);
      return;
    }
    const { output } = this;
    const freeBits = -this.bitCount & 7;
    let window = value << (32 - bitCount);
    if (freeBits > 0) output.bytes[output.end - 1] |= window >>> (32 - freeBits);
    window <<= freeBits;
    for (let left = bitCount - freeBits; left > 0; left -= 8, window <<= 8) output.push(window >>> 24);
    this.bitCount += bitCount;
  }

  /** Appends the first `bitCount` bits of `source`. */
  append(source: Uint8Array, bitCount: number): void {
    const wholeBytes = bitCount >>> 3;
    const usedBits = this.bitCount & 7;
    const start = this.bitCount >>> 3;
    this.output.append(source, 0, wholeBytes);
    if (usedBits > 0) {
      const { bytes } = this.output;
      let held = bytes[start] >> (8 - usedBits);
      for (let index = 0; index < wholeBytes; index++) {
        held = (held << 8) | source[index];
        bytes[start + index] = held >> usedBits;
      }
      bytes[start + wholeBytes] = held << (8 - usedBits);
    }
    this.bitCount += wholeBytes * 8;
    const restBits = bitCount & 7;
    if (restBits > 0) this.write(source[wholeBytes] >> (8 - restBits), restBits);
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
