/** Writes bits into an array, the highest of each byte first. The rest of the last byte is always zero. */
export class BitWriter {
  readonly bytes: Uint8Array;
  bitCount = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** `value` must fit in `bitCount` bits, of which there may be 48. */
  write(value: number, bitCount: number): void {
    if (bitCount > 24) {
      this.write(Math.floor(value / 2 ** 24), bitCount - 24);
      this.write(value % 2 ** 24, 24);
      return;
    }
    const { bytes } = this;
    const index = this.bitCount >>> 3;
    const usedBits = this.bitCount & 7;
    const word = value << (32 - usedBits - bitCount);
    bytes[index] = (bytes[index] & (0xff00 >> usedBits)) | (word >>> 24);
    bytes[index + 1] = word >>> 16;
    bytes[index + 2] = word >>> 8;
    bytes[index + 3] = word;
    this.bitCount += bitCount;
  }

  /** Appends the first `bitCount` bits of `source`. */
  append(source: Uint8Array, bitCount: number): void {
    const { bytes } = this;
    const wholeBytes = bitCount >>> 3;
    const usedBits = this.bitCount & 7;
    const start = this.bitCount >>> 3;
    let held = bytes[start] >> (8 - usedBits);
    for (let index = 0; index < wholeBytes; index++) {
      held = (held << 8) | source[index];
      bytes[start + index] = held >> usedBits;
    }
    bytes[start + wholeBytes] = held << (8 - usedBits);
    this.bitCount += wholeBytes * 8;
    const restBits = bitCount & 7;
    if (restBits > 0) this.write(source[wholeBytes] >> (8 - restBits), restBits);
  }
}
