/**
 * Turns codes into bytes. An entry is an earlier code plus one byte, so a string is written from its end to its start.
 * Each code after the first defines an entry: the previous string plus the first byte of its own.
 */
import { CodecError } from '../../core/errors.ts';
import { KiB } from '../../core/limits.ts';
import { codesLeftInGroup, NO_CODE, type Dialect } from './dialect.ts';

const PIECE_BYTES = 64 * KiB;

/** Hears each code, in place of its output. */
export interface CodeListener {
  /** The code that comes next defines a new entry. */
  define(prefix: number, lastByte: number): void;
  /** `byteCount` is 0 for a clear, the end and a code that is not defined. */
  code(code: number, startBit: number, width: number, byteCount: number): void;
  /** The rest of a group is discarded. */
  skip(startBit: number, bitCount: number): void;
}

export class CodeReader {
  /** Where in the file the next code starts. */
  bitOffset: number;
  hasEnded = false;
  /** Set by `read`, which still returns the bytes that came before it. */
  fault: CodecError | undefined;
  /** How many bytes the last `read` consumed. */
  usedBytes = 0;

  private readonly dialect: Dialect;
  private readonly listener: CodeListener | undefined;
  private readonly prefixes: Uint16Array;
  private readonly lengths: Uint16Array;
  private readonly firstBytes: Uint8Array;
  private readonly lastBytes: Uint8Array;
  /** A piece, and room for the longest string after it. */
  private readonly output: Uint8Array;
  private width: number;
  private nextEntry: number;
  private previous = NO_CODE;
  private codesInRun = 0;
  private bits = 0;
  private bitCount = 0;
  private bytesToSkip = 0;
  private isAtStart = true;

  constructor(dialect: Dialect, startBit: number, listener?: CodeListener) {
    const { entryLimit, literalWidth } = dialect;
    this.dialect = dialect;
    this.listener = listener;
    this.bitOffset = startBit;
    this.prefixes = new Uint16Array(entryLimit);
    this.lengths = new Uint16Array(entryLimit).fill(1, 0, 1 << literalWidth);
    this.firstBytes = new Uint8Array(entryLimit);
    this.lastBytes = new Uint8Array(entryLimit);
    this.output = new Uint8Array(listener ? 0 : PIECE_BYTES + entryLimit);
    for (let byte = 0; byte < 1 << literalWidth; byte++) this.firstBytes[byte] = this.lastBytes[byte] = byte;
    this.width = literalWidth + 1;
    this.nextEntry = dialect.firstEntry;
  }

  /** Decodes up to a piece of output, which is borrowed. Call it again until it gives nothing. */
  read(source: Uint8Array): Uint8Array {
    const { isMsbFirst, clearCode, endCode, earlyChange, maxWidth } = this.dialect;
    let position = 0;
    let written = 0;
    while (written < PIECE_BYTES && !this.hasEnded && !this.fault) {
      for (; this.bytesToSkip > 0 && position < source.length; position++) this.bytesToSkip--;
      const { width } = this;
      let { bits, bitCount } = this;
      for (; bitCount < width && position < source.length; bitCount += 8) {
        bits = isMsbFirst ? (bits << 8) | source[position++] : bits | (source[position++] << bitCount);
      }
      this.bits = bits;
      this.bitCount = bitCount;
      if (bitCount < width) break;
      const code = (isMsbFirst ? bits >>> (bitCount - width) : bits) & ((1 << width) - 1);
      if (!isMsbFirst) this.bits = bits >>> width;
      this.bitCount = bitCount - width;
      this.codesInRun++;

      const byteCount = code === clearCode || code === endCode ? 0 : this.admit(code);
      if (this.listener) this.listener.code(code, this.bitOffset, width, byteCount);
      else if (byteCount > 0) this.writeString(code, written, (written += byteCount));
      if (code === clearCode) this.clear();
      else if (code === endCode) this.hasEnded = true;
      else if (this.nextEntry + earlyChange >= 1 << width && width < maxWidth) this.startRun(width + 1);
      this.bitOffset += width;
      this.isAtStart = false;
    }
    this.usedBytes = position;
    return this.output.subarray(0, written);
  }

  /** Checks a code, defines the entry that it completes, and returns the length of its string. */
  private admit(code: number): number {
    const { previous, nextEntry, firstBytes } = this;
    const defines = previous !== NO_CODE && nextEntry < this.dialect.entryLimit;
    if (code > (defines ? nextEntry : nextEntry - 1)) return this.refuse(code, defines);
    if (defines) {
      // In this order, a code may name the very entry that it defines.
      firstBytes[nextEntry] = firstBytes[previous];
      this.lastBytes[nextEntry] = firstBytes[code];
      this.prefixes[nextEntry] = previous;
      this.lengths[nextEntry] = this.lengths[previous] + 1;
      this.nextEntry++;
      this.listener?.define(previous, firstBytes[code]);
    }
    this.previous = code;
    return this.lengths[code];
  }

  private refuse(code: number, defines: boolean): number {
    const highest = defines ? this.nextEntry : this.nextEntry - 1;
    const advice = this.dialect.isGrouped ? '' : '. Check the bit order, the literal width and early change';
    const reason = `Code ${code} is not in the dictionary: the highest possible here is ${highest}${advice}`;
    this.fault = new CodecError('corrupt', reason, this.bitOffset);
    return 0;
  }

  private writeString(code: number, start: number, end: number): void {
    const { output, lastBytes, prefixes } = this;
    for (let position = end - 1, link = code; position >= start; position--, link = prefixes[link]) {
      output[position] = lastBytes[link];
    }
  }

  private clear(): void {
    if (this.isAtStart && this.dialect.isGrouped) {
      const reason = 'The first code is 256, a clear, but must be a literal below 256';
      this.fault = new CodecError('corrupt', reason, this.bitOffset);
    }
    this.nextEntry = this.dialect.firstEntry;
    this.previous = NO_CODE;
    this.startRun(this.dialect.literalWidth + 1);
  }

  /** Ends a run of codes of one width, with the code at `bitOffset`. A group always ends on a byte boundary. */
  private startRun(width: number): void {
    const skippedBits = codesLeftInGroup(this.dialect, this.codesInRun) * this.width;
    if (skippedBits > 0 && !this.fault) {
      this.listener?.skip(this.bitOffset + this.width, skippedBits);
      this.bytesToSkip = (skippedBits - this.bitCount) / 8;
      this.bits = this.bitCount = 0;
      this.bitOffset += skippedBits;
    }
    this.codesInRun = 0;
    this.width = width;
  }
}
