/**
 * Greedy LZW: writes the code of the longest string in the dictionary, then adds that string plus the next byte. The
 * dictionary is a hash table, probed linearly, from a code and a byte to the code of both.
 */
import { CodecError } from '../../core/errors.ts';
import { KiB } from '../../core/limits.ts';
import { codesLeftInGroup, NO_CODE, type Dialect } from './dialect.ts';

export const MOST_BYTES_PER_WRITE = 64 * KiB;
const EMPTY = -1;
const GOLDEN_RATIO = 0x9e3779b1;
/** With a full dictionary, a `.Z` file is cleared if its ratio has fallen over this many bytes of input. */
const RATIO_CHECK_BYTES = 10_000;
/** Ratios are compared in steps of one part in this many, so that a tiny fall does not cost the dictionary. */
const RATIO_STEPS = 256;

export class CodeWriter {
  private readonly dialect: Dialect;
  private readonly keys: Int32Array;
  private readonly codes: Uint16Array;
  /** Two bytes for each byte of input, and room for the clears among them. */
  private readonly output = new Uint8Array(2 * MOST_BYTES_PER_WRITE + KiB);
  /** Where raw LZW clears: 4095 as Go does, or 4093 with early change as libtiff does. */
  private readonly clearingEntry: number;
  private written = 0;
  private bits = 0;
  private bitCount = 0;
  private width: number;
  private nextEntry: number;
  private codesInRun = 0;
  /** The code of the string matched so far. */
  private pending = NO_CODE;
  private bytesRead = 0;
  private bytesTaken = 0;
  private nextRatioCheck = RATIO_CHECK_BYTES;
  private bestRatio = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.keys = new Int32Array(2 * dialect.entryLimit).fill(EMPTY);
    this.codes = new Uint16Array(2 * dialect.entryLimit);
    this.clearingEntry = dialect.isGrouped ? NO_CODE : dialect.entryLimit - 1 - 2 * dialect.earlyChange;
    this.width = dialect.literalWidth + 1;
    this.nextEntry = dialect.firstEntry;
    if (!dialect.isGrouped) this.put(dialect.clearCode);
  }

  /** Like `flush` and `finish`, it returns the whole bytes that are ready, which are borrowed. */
  write(data: Uint8Array): Uint8Array {
    const { keys, codes } = this;
    const { literalWidth, entryLimit } = this.dialect;
    if (literalWidth < 8) this.checkLiterals(data);
    const slotMask = keys.length - 1;
    const hashShift = Math.clz32(slotMask);
    let position = 0;
    let code = this.pending === NO_CODE && data.length > 0 ? data[position++] : this.pending;
    for (; position < data.length; position++) {
      const byte = data[position];
      const key = (code << 8) | byte;
      let slot = Math.imul(key, GOLDEN_RATIO) >>> hashShift;
      while (keys[slot] !== key && keys[slot] !== EMPTY) slot = (slot + 1) & slotMask;
      if (keys[slot] === key) {
        code = codes[slot];
        continue;
      }
      this.putString(code);
      if (this.nextEntry === this.clearingEntry) {
        this.clear();
      } else if (this.nextEntry < entryLimit) {
        keys[slot] = key;
        codes[slot] = this.nextEntry++;
      } else if (this.hasRatioFallen(this.bytesRead + position)) {
        this.clear();
      }
      code = byte;
    }
    this.pending = code;
    this.bytesRead += data.length;
    return this.take();
  }

  /** Ends the pending string, and pushes its last bits out with clears. */
  flush(): Uint8Array {
    if (this.pending === NO_CODE) return this.take();
    this.putString(this.pending);
    this.pending = NO_CODE;
    const neededBytes = this.written + Math.sign(this.bitCount);
    do this.clear();
    while (this.written < neededBytes);
    return this.take();
  }

  finish(): Uint8Array {
    const { endCode } = this.dialect;
    if (this.pending !== NO_CODE) this.putString(this.pending);
    if (this.nextEntry === this.clearingEntry && this.pending !== NO_CODE) this.clear();
    if (endCode !== NO_CODE) this.put(endCode);
    this.put(0, -this.bitCount & 7);
    return this.take();
  }

  private checkLiterals(data: Uint8Array): void {
    const { literalWidth } = this.dialect;
    const index = data.findIndex((byte) => byte >> literalWidth !== 0);
    if (index < 0) return;
    const reason = `The input has a byte of ${data[index]}, but a literal width of ${literalWidth} allows at most ${(1 << literalWidth) - 1}`;
    throw new CodecError('bad-option', reason, (this.bytesRead + index) * 8);
  }

  private hasRatioFallen(bytesRead: number): boolean {
    if (bytesRead < this.nextRatioCheck) return false;
    this.nextRatioCheck = bytesRead + RATIO_CHECK_BYTES;
    const ratio = Math.floor((RATIO_STEPS * bytesRead) / (this.bytesTaken + this.written));
    const hasFallen = ratio < this.bestRatio;
    this.bestRatio = hasFallen ? 0 : ratio;
    return hasFallen;
  }

  /** Writes a code that makes output, and widens where the reader will. */
  private putString(code: number): void {
    const { width, dialect } = this;
    this.put(code);
    if (this.nextEntry + dialect.earlyChange >= 1 << width && width < dialect.maxWidth)
      this.startRun(width + 1);
  }

  private clear(): void {
    this.put(this.dialect.clearCode);
    this.startRun(this.dialect.literalWidth + 1);
    this.keys.fill(EMPTY);
    this.nextEntry = this.dialect.firstEntry;
  }

  private startRun(width: number): void {
    for (let left = codesLeftInGroup(this.dialect, this.codesInRun); left > 0; left--) this.put(0);
    this.codesInRun = 0;
    this.width = width;
  }

  private put(code: number, width = this.width): void {
    let { bits, bitCount } = this;
    if (this.dialect.isMsbFirst) {
      bits = (bits << width) | code;
      for (bitCount += width; bitCount >= 8; bitCount -= 8)
        this.output[this.written++] = bits >>> (bitCount - 8);
    } else {
      bits |= code << bitCount;
      for (bitCount += width; bitCount >= 8; bitCount -= 8, bits >>>= 8) this.output[this.written++] = bits;
    }
    this.bits = bits;
    this.bitCount = bitCount;
    this.codesInRun++;
  }

  private take(): Uint8Array {
    const bytes = this.output.subarray(0, this.written);
    this.bytesTaken += this.written;
    this.written = 0;
    return bytes;
  }
}
