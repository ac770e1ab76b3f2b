/**
 * Reads an xz file field by field and passes every byte on to liblzma, which decodes and has the last word on what is
 * valid. liblzma says only that something is wrong; knowing the field that it was given lets the error say what and where.
 */
import { readVarint } from '../../bits/varint.ts';
import { crc32 } from '../../checksums/crc32.ts';
import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex, type ErrorCode } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { notice } from '../../core/notices.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import {
  ACTIONS,
  MEMORY_ERROR,
  OK,
  OPTIONS_ERROR,
  STREAM_END,
  UNSUPPORTED_CHECK,
  type LzmaStream,
} from './library.ts';
import { CRC32 } from './parts.ts';

const LONGEST_VARINT_BYTES = 9;

/** What it means if liblzma refuses the bytes that it is given next. */
export interface Suspect {
  /** Completes the sentence "The input ends inside …". */
  name: string;
  fault: string;
  code?: ErrorCode;
  /** For settings that are well formed but unknown to liblzma. */
  unsupported?: string;
}

export function hexBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => hex(byte, 2).slice(2)).join('');
}

export class XzReader {
  readonly input: Input;
  readonly stream: LzmaStream;
  readonly trace: Trace | undefined;
  /** Whether liblzma has found the end of the stream, and so has checked all of it. */
  hasEnded = false;
  /** Whether the current block has filters besides LZMA2. */
  isFiltered = false;
  private suspect: Suspect = { name: 'the file', fault: 'The file is damaged' };
  /** Of the fields since `begin`. */
  private crc = 0;
  private partBit = 0;

  constructor(input: Input, stream: LzmaStream, trace: Trace | undefined) {
    this.input = input;
    this.stream = stream;
    this.trace = trace;
  }

  /** Starts a part of the file, and its CRC. */
  begin(suspect: Suspect): void {
    this.suspect = suspect;
    this.crc = 0;
    this.partBit = this.input.bitOffset;
  }

  /** Adds to what is known of the current part. */
  refine(details: Partial<Suspect>): void {
    this.suspect = { ...this.suspect, ...details };
  }

  *peek(byteCount: number): Coding<Uint8Array> {
    yield* this.input.need(byteCount, this.suspect.name);
    return this.input.peek(byteCount);
  }

  /** Consumes bytes that are available. If liblzma refuses them, the fault is put at `faultBit`, or where it stopped. */
  *pass(bytes: Uint8Array, faultBit?: number): Coding {
    const status = yield* this.stream.code(this.input.take(bytes.length), ACTIONS.more, this.isFiltered);
    this.hasEnded = status === STREAM_END;
    if (status === OK || status === STREAM_END) return;
    if (status === UNSUPPORTED_CHECK) {
      yield notice(
        'unverified',
        'This stream has a kind of check that is not known, so it was not verified.',
      );
      return;
    }
    const bitOffset =
      faultBit ?? this.input.bitOffset - 8 * Math.min(this.stream.unusedBytes + 1, bytes.length);
    const { fault, code = 'corrupt', unsupported = fault } = this.suspect;
    if (status === MEMORY_ERROR) {
      throw new CodecError('limit', 'There is not enough memory for the dictionary of this block', bitOffset);
    }
    throw status === OPTIONS_ERROR
      ? new CodecError('unsupported', unsupported, bitOffset)
      : new CodecError(code, fault, bitOffset);
  }

  /** Consumes fields that have been reported. */
  *consume(byteCount: number): Coding {
    if (byteCount === 0) return;
    const bytes = yield* this.peek(byteCount);
    this.crc = crc32(bytes, this.crc);
    yield* this.pass(bytes, this.partBit);
  }

  *field(type: FieldType, byteCount: number, value?: string | number): Coding {
    yield* this.peek(byteCount);
    this.trace?.field(type, this.input.bitOffset, this.input.bitOffset + byteCount * 8, value);
    yield* this.consume(byteCount);
  }

  /** A little-endian number. */
  *number(type: FieldType, byteCount: number): Coding<number> {
    const value = readLittleEndian(yield* this.peek(byteCount), 0, byteCount);
    yield* this.field(type, byteCount, value);
    return value;
  }

  /** §1.2: seven bits a byte, lowest first. */
  *varint(type: FieldType): Coding<number> {
    for (let length = 1; length <= LONGEST_VARINT_BYTES; length++) {
      const { value, isWhole } = readVarint(yield* this.peek(length), 0, length);
      if (!isWhole) continue;
      yield* this.field(type, length, value);
      return value;
    }
    throw new CodecError(
      'corrupt',
      `${type.label} is longer than ${LONGEST_VARINT_BYTES} bytes`,
      this.input.bitOffset,
    );
  }

  /** Bit fields that fill `byteCount` bytes, lowest first. */
  *flags(byteCount: number, fields: [type: FieldType, bitCount: number][]): Coding<number[]> {
    const word = readLittleEndian(yield* this.peek(byteCount), 0, byteCount);
    const startBit = this.input.bitOffset;
    let shift = 0;
    const values = fields.map(([type, bitCount]) => {
      const value = (word >> shift) & ((1 << bitCount) - 1);
      this.trace?.field(type, startBit + shift, startBit + shift + bitCount, value);
      shift += bitCount;
      return value;
    });
    yield* this.consume(byteCount);
    return values;
  }

  /** The CRC32 that comes next, which by default covers the fields since `begin`. */
  *checkCrc(computed = this.crc): Coding {
    const stored = readLittleEndian(yield* this.peek(4), 0, 4);
    const startBit = this.input.bitOffset;
    this.trace?.field(CRC32, startBit, startBit + 32, stored);
    if (stored !== computed) {
      const reason = `The stored CRC32 is ${hex(stored)}, but that of ${this.suspect.name} is ${hex(computed)}`;
      throw new CodecError('checksum', reason, startBit);
    }
    yield* this.consume(4);
  }

  /** Streams start at multiples of four, so all padding is to a multiple of four in the file. */
  *padding(type: FieldType): Coding {
    yield* this.field(type, (4 - (this.input.offset % 4)) % 4);
  }
}
