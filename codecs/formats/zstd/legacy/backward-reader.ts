import { peekLsb, type BitReader } from '../../../bits/bit-reader.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { checkUsedUp, findStartMarker } from '../decoder/backward-stream.ts';

const MOST_PEEKED_BITS = 24;

/** Reads a stream from its start marker down to its first byte, RFC 8878 §4.1. */
export class BackwardReader {
  bitsLeft: number;
  private readonly stream: BitReader;
  private readonly name: string;

  constructor(stream: BitReader, name: string, trace?: FieldTrace) {
    this.stream = stream;
    this.name = name;
    this.bitsLeft = findStartMarker(stream, name, trace) - stream.startBit;
  }

  /** Where the bits that were last read begin in the file. */
  get bitOffset(): number {
    return this.stream.startBit + this.bitsLeft;
  }

  /** Bits beyond the end read as 0. */
  peek(bitCount: number): number {
    const { bitsLeft, stream } = this;
    return bitCount <= bitsLeft
      ? peekLsb(stream.bytes, bitsLeft - bitCount, bitCount)
      : peekLsb(stream.bytes, 0, bitsLeft) << (bitCount - bitsLeft);
  }

  skip(bitCount: number): void {
    this.bitsLeft -= bitCount;
    if (this.bitsLeft < 0) this.checkUsedUp();
  }

  read(bitCount: number): number {
    if (bitCount > MOST_PEEKED_BITS) return this.read(bitCount - 16) * 2 ** 16 + this.read(16);
    this.skip(bitCount);
    return peekLsb(this.stream.bytes, this.bitsLeft, bitCount);
  }

  checkUsedUp(): void {
    checkUsedUp(this.stream, this.bitOffset, this.name);
  }
}
