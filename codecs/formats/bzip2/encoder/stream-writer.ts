import { MsbWriter } from '../../../bits/bit-writer.ts';
import { Output } from '../../../lz/output.ts';
import {
  BLOCK_MARKER,
  combineCrc,
  CRC_BITS,
  DIGIT_ZERO,
  END_MARKER,
  MARKER_BITS,
  STREAM_MAGIC,
} from '../constants.ts';

/** All of a block that follows its marker and CRC. */
export interface EncodedBlock {
  bytes: Uint8Array;
  bitCount: number;
  crc: number;
}

/** Joins blocks, which end at any bit, into one stream. The arrays that it returns are borrowed. */
export class StreamWriter {
  private readonly output = new Output();
  private readonly writer = new MsbWriter(this.output);
  private crc = 0;
  /** Whole bytes at the start of the writer that have been handed out. */
  private givenBytes = 0;

  constructor(level: number) {
    for (const byte of [...STREAM_MAGIC, DIGIT_ZERO + level]) this.writer.write(byte, 8);
  }

  add({ bytes, bitCount, crc }: EncodedBlock): Uint8Array {
    this.writeMarker(BLOCK_MARKER, crc);
    this.writer.append(bytes, bitCount);
    this.crc = combineCrc(this.crc, crc);
    this.givenBytes = this.writer.bitCount >>> 3;
    return this.output.bytes.subarray(0, this.givenBytes);
  }

  end(): Uint8Array {
    this.writeMarker(END_MARKER, this.crc);
    return this.output.view();
  }

  /** Drops the bytes that have been handed out, and goes on from the bits after them. */
  private writeMarker(marker: number, crc: number): void {
    const { output, writer, givenBytes } = this;
    output.bytes.copyWithin(0, givenBytes, output.end);
    writer.truncate(writer.bitCount - givenBytes * 8);
    writer.write(marker, MARKER_BITS);
    writer.write(crc, CRC_BITS);
  }
}
