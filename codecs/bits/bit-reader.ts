import { CodecError, cutShort } from '../core/errors.ts';

/** Up to 24 bits from bit `position` of `bytes`, the lowest of each byte first. Bits past the end read as 0. */
export function peekLsb(bytes: Uint8Array, position: number, bitCount: number): number {
  const at = position >>> 3;
  const window = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return (window >>> (position & 7)) & ((1 << bitCount) - 1);
}

/** Like `peekLsb`, with the highest bit of each byte first. */
export function peekMsb(bytes: Uint8Array, position: number, bitCount: number): number {
  const at = position >>> 3;
  const window = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  return (window >>> (32 - bitCount - (position & 7))) & ((1 << bitCount) - 1);
}

/**
 * Reads bits from a stretch of a file that is all in memory, the lowest bit of each byte first. Formats whose kernels
 * read the same bits as their header parsers stream them through a window in the kernel's memory instead.
 */
export class BitReader {
  readonly bytes: Uint8Array;
  /** Where `bytes` lies in the file. */
  readonly startBit: number;
  readonly endBit: number;
  /** Where the next bit lies in the file. */
  bitOffset: number;
  private readonly name: string | undefined;

  /**
   * `name` says what the stretch is, for the error when a read passes its end. One without a name runs to the end of the
   * file, which is then cut short rather than corrupt.
   */
  constructor(bytes: Uint8Array, startBit: number, name?: string) {
    this.bytes = bytes;
    this.startBit = startBit;
    this.endBit = startBit + bytes.length * 8;
    this.bitOffset = startBit;
    this.name = name;
  }

  get bitsLeft(): number {
    return this.endBit - this.bitOffset;
  }

  /** The index in `bytes` of the byte that holds the next bit. */
  get byteIndex(): number {
    return Math.floor((this.bitOffset - this.startBit) / 8);
  }

  /** The next `bitCount` bits, 24 at most. Bits past the end read as 0. */
  peek(bitCount: number): number {
    return peekLsb(this.bytes, this.bitOffset - this.startBit, bitCount);
  }

  skip(bitCount: number, what: string): void {
    if (bitCount > this.bitsLeft) throw this.overrun(what);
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
      const reason = `The size of ${name} is given as ${byteCount} bytes, but ${this.name ?? 'the file'} has only ${bytesLeft} left`;
      throw new CodecError('corrupt', reason, sizeBit);
    }
    this.bitOffset += byteCount * 8;
    return new BitReader(this.bytes.subarray(byteIndex, byteIndex + byteCount), bitOffset, name);
  }

  private overrun(what: string): CodecError {
    if (!this.name) return cutShort(`inside ${what}`, this.endBit);
    return new CodecError('corrupt', `${what} runs past the end of ${this.name}`, this.bitOffset);
  }
}

/** Takes the highest bit of each byte first. */
export class MsbReader extends BitReader {
  override peek(bitCount: number): number {
    return peekMsb(this.bytes, this.bitOffset - this.startBit, bitCount);
  }
}
