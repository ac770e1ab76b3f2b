import {
  BLOCK_MARKER,
  combineCrc,
  CRC_BITS,
  DIGIT_ZERO,
  END_MARKER,
  MARKER_BITS,
  STREAM_MAGIC,
} from '../constants.ts';
import { BitWriter } from './bit-writer.ts';

/** All of a block that follows its marker and CRC. */
export interface EncodedBlock {
  bytes: Uint8Array;
  bitCount: number;
  crc: number;
}

/** Room for the stream's header, a marker and a CRC. */
const FRAMING_BYTES = 32;

/** Joins blocks, which end at any bit, into one stream. The arrays that it returns are borrowed. */
export class StreamWriter {
  private writer = new BitWriter(new Uint8Array(FRAMING_BYTES));
  private crc = 0;
  /** Whole bytes at the start of the writer that have been handed out. */
  private givenBytes = 0;

  constructor(level: number) {
    for (const byte of [...STREAM_MAGIC, DIGIT_ZERO + level]) this.writer.write(byte, 8);
  }

  add({ bytes, bitCount, crc }: EncodedBlock): Uint8Array {
    const writer = this.resume(bytes.length);
    writer.write(BLOCK_MARKER, MARKER_BITS);
    writer.write(crc, CRC_BITS);
    writer.append(bytes, bitCount);
    this.crc = combineCrc(this.crc, crc);
    this.givenBytes = writer.bitCount >>> 3;
    return writer.bytes.subarray(0, this.givenBytes);
  }

  end(): Uint8Array {
    const writer = this.resume(0);
    writer.write(END_MARKER, MARKER_BITS);
    writer.write(this.crc, CRC_BITS);
    return writer.bytes.subarray(0, Math.ceil(writer.bitCount / 8));
  }

  /** Moves the bits that have not been handed out to the start of a writer with room for `byteCount` more bytes. */
  private resume(byteCount: number): BitWriter {
    const { bytes, bitCount } = this.writer;
    const neededBytes = byteCount + FRAMING_BYTES;
    const held = bytes.slice(this.givenBytes, Math.ceil(bitCount / 8));
    this.writer = new BitWriter(bytes.length >= neededBytes ? bytes : new Uint8Array(2 * neededBytes));
    this.writer.append(held, bitCount - this.givenBytes * 8);
    return this.writer;
  }
}
