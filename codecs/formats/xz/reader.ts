/** Reads the fields of the container, reporting each and keeping the CRC that guards them. */
import { readVarint } from '../../bits/varint.ts';
import { crc32 } from '../../checksums/crc32.ts';
import { upperHex } from '../../core/byte-text.ts';
import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex, type ErrorCode } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import { CRC32 } from './parts.ts';

const LONGEST_VARINT_BYTES = 9;

export function hexBytes(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => upperHex(byte)).join('');
}

export class XzReader {
  readonly input: Input;
  readonly trace: Trace | undefined;
  /** Where the last field starts. */
  fieldBit = 0;
  private partName = 'the file';
  /** Of the fields since `begin`. */
  private crc = 0;

  constructor(input: Input, trace?: Trace) {
    this.input = input;
    this.trace = trace;
  }

  /** Starts a part of the file, and its CRC. `name` completes the sentence "The input ends inside …". */
  begin(name: string): void {
    this.partName = name;
    this.crc = 0;
  }

  /** A fault of the last field. */
  fault(reason: string, code: ErrorCode = 'corrupt'): CodecError {
    return new CodecError(code, reason, this.fieldBit);
  }

  *peek(byteCount: number): Coding<Uint8Array> {
    yield* this.input.need(byteCount, this.partName);
    return this.input.peek(byteCount);
  }

  *field(type: FieldType, byteCount: number, value?: string | number): Coding<Uint8Array> {
    const bytes = yield* this.consume(byteCount);
    this.trace?.field(type, this.fieldBit, this.input.bitOffset, value);
    return bytes;
  }

  /** A little-endian number. */
  *number(type: FieldType, byteCount: number): Coding<number> {
    const value = readLittleEndian(yield* this.peek(byteCount), 0, byteCount);
    yield* this.field(type, byteCount, value);
    return value;
  }

  /** §1.2: seven bits a byte, lowest first, in as few bytes as will do. */
  *varint(type: FieldType): Coding<number> {
    for (let length = 1; length <= LONGEST_VARINT_BYTES; length++) {
      const { value, isWhole } = readVarint(yield* this.peek(length), 0, length);
      if (!isWhole) continue;
      const bytes = yield* this.field(type, length, value);
      if (length > 1 && bytes[length - 1] === 0)
        throw this.fault(`${type.label} ends in a needless zero byte`);
      return value;
    }
    const reason = `${type.label} is longer than ${LONGEST_VARINT_BYTES} bytes`;
    throw new CodecError('corrupt', reason, this.input.bitOffset);
  }

  /** Bit fields that fill `byteCount` bytes, lowest first. */
  *flags(byteCount: number, fields: [type: FieldType, bitCount: number][]): Coding<number[]> {
    const word = readLittleEndian(yield* this.consume(byteCount), 0, byteCount);
    let shift = 0;
    return fields.map(([type, bitCount]) => {
      const value = (word >> shift) & ((1 << bitCount) - 1);
      this.trace?.field(type, this.fieldBit + shift, this.fieldBit + shift + bitCount, value);
      shift += bitCount;
      return value;
    });
  }

  /** The CRC32 that comes next, which by default covers the fields since `begin`. */
  *checkCrc(computed = this.crc): Coding {
    const stored = yield* this.number(CRC32, 4);
    if (stored === computed) return;
    throw this.fault(
      `The stored CRC32 is ${hex(stored)}, but that of ${this.partName} is ${hex(computed)}`,
      'checksum',
    );
  }

  *zeros(type: FieldType, byteCount: number, code?: ErrorCode): Coding {
    const bytes = yield* this.field(type, byteCount);
    if (bytes.some((byte) => byte !== 0)) throw this.fault(`The ${type.label} is not all zero`, code);
  }

  /** Up to a multiple of four bytes from `start`. */
  *padding(type: FieldType, start: number): Coding {
    yield* this.zeros(type, (start - this.input.offset) & 3);
  }

  private *consume(byteCount: number): Coding<Uint8Array> {
    this.fieldBit = this.input.bitOffset;
    const bytes = yield* this.input.read(byteCount, this.partName);
    this.crc = crc32(bytes, this.crc);
    return bytes;
  }
}
