import { CodecError } from '../core/errors.ts';

/**
 * Reads bits from a stretch of a file, the lowest bit of each byte first. It is for headers and tables; loops that
 * touch every symbol keep their own bit window.
 */
export class BitReader {
  readonly bytes: Uint8Array;
  /** Where `bytes` lies in the file. */
  readonly startBit: number;
  /** Where the next bit lies in the file. */
  bitOffset: number;
  private readonly name: string;

  /** `name` says what the stretch is, for the error when a read passes its end. */
  constructor(bytes: Uint8Array, startBit: number, name: string) {
    this.bytes = bytes;
    this.startBit = startBit;
    this.bitOffset = startBit;
    this.name = name;
  }

  get endBit(): number {
    return this.startBit + this.bytes.length * 8;
  }

  /** The index in `bytes` of the byte that holds the next bit. */
  get byteIndex(): number {
    return Math.floor((this.bitOffset - this.startBit) / 8);
  }

  /** The next `bitCount` bits, 24 at most. Bits past the end read as 0. */
  peek(bitCount: number): number {
    const { bytes, byteIndex } = this;
    let window = 0;
    for (let index = Math.min(byteIndex + 3, bytes.length - 1); index >= byteIndex; index--) {
      window = (window << 8) | bytes[index];
    }
    return (window >>> ((this.bitOffset - this.startBit) & 7)) & ((1 << bitCount) - 1);
  }

  skip(bitCount: number, what: string): void {
    if (this.bitOffset + bitCount > this.endBit) {
      throw new CodecError('corrupt', `${what} runs past the end of ${this.name}`, this.bitOffset);
    }
    this.bitOffset += bitCount;
  }

  read(bitCount: number, what: string): number {
    const value = this.peek(bitCount);
    this.skip(bitCount, what);
    return value;
  }

  /** Consumes all that is left, from a byte boundary. */
  rest(name: string): BitReader {
    return this.section(this.bytes.length - this.byteIndex, name);
  }

  /** Moves on to a byte boundary. */
  align(): void {
    this.bitOffset = Math.ceil(this.bitOffset / 8) * 8;
  }

  /**
   * Consumes whole bytes, from a byte boundary, and returns a reader of just those. If there are too few, the fault
   * is put at `sizeBit`, the field that gave their number.
   */
  section(byteCount: number, name: string, sizeBit = this.bitOffset - 1): BitReader {
    const { bitOffset, byteIndex } = this;
    const bytesLeft = this.bytes.length - byteIndex;
    if (byteCount > bytesLeft) {
      const reason = `The size of ${name} is given as ${byteCount} bytes, but ${this.name} has only ${bytesLeft} left`;
      throw new CodecError('corrupt', reason, sizeBit);
    }
    this.bitOffset += byteCount * 8;
    return new BitReader(this.bytes.subarray(byteIndex, byteIndex + byteCount), bitOffset, name);
  }
}
