/**
 * The compressed input, a slice at a time, in the kernel's memory, where the headers and the kernel both read it.
 * The slice is a copy of the start of `input`, which gives up only the bytes that have been read.
 */
import { peekLsb } from '../../../bits/bit-reader.ts';
import type { Coding } from '../../../core/coding.ts';
import { CodecError, cutShort } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import type { FieldTrace, FieldType } from '../../../structure/trace.ts';
import * as layout from './kernels/layout.ts';
import { codeBitsOf, symbolOf, type Workspace } from './workspace.ts';

/** More than any piece of a header takes. The longest is a prefix code, with a byte for each symbol at most. */
const LONGEST_PIECE_BITS = 8 * 1024;
const SLICE_START_BIT = layout.INPUT * 8;

export class BitInput {
  readonly workspace: Workspace;
  /** Runs before waiting for input, so that all that a sender has flushed comes out. */
  beforeWaiting: (() => Coding) | undefined;
  /** What is being read. It completes the sentence "The input ends inside …". */
  subject = 'the Brotli stream';
  private readonly input: Input;
  /** The next bit, and the end of what is there, counted from the start of the slice. */
  private position = 0;
  private endPosition = 0;

  constructor(input: Input, workspace: Workspace) {
    this.input = input;
    this.workspace = workspace;
  }

  /** Where the next bit lies in the file. */
  get bitOffset(): number {
    return this.input.bitOffset + this.position;
  }

  /** Where a position that the kernel keeps at this address lies in the file. */
  bitKeptAt(address: number): number {
    return this.input.bitOffset + this.workspace.get(address);
  }

  get bitsLeft(): number {
    return this.endPosition - this.position;
  }

  private get hasMoreReady(): boolean {
    return this.input.available * 8 > this.endPosition;
  }

  /** Drops what was read and adds at least one byte, or returns false if the input has ended. */
  *refill(): Coding<boolean> {
    if (!this.hasMoreReady && this.beforeWaiting) yield* this.beforeWaiting();
    return (yield* this.input.fill(this.endPosition / 8 + 1)) && this.topUp();
  }

  /** Like `refill`, but takes only what has already come. */
  topUp(): boolean {
    const { workspace, input, bitsLeft } = this;
    const readBytes = input.skip(this.position >>> 3);
    workspace.set(layout.COMMAND_BIT, workspace.get(layout.COMMAND_BIT) - readBytes * 8);
    this.position &= 7;
    this.endPosition = input.peekInto(workspace.bytes, layout.INPUT, layout.INPUT_CAPACITY) * 8;
    return this.bitsLeft > bitsLeft;
  }

  /** Leaves `input` at the first byte that was not read. */
  finish(): void {
    this.input.skip(this.position >>> 3);
    this.position = this.endPosition = 0;
  }

  /**
   * Reads a piece of a header. Its length shows only as it is read, so one that is cut by the end of a chunk is read
   * again: `read` must change nothing that a second run would not overwrite.
   */
  *piece<Result>(subject: string, read: () => Result): Coding<Result> {
    this.subject = subject;
    for (;;) {
      if (this.bitsLeft < LONGEST_PIECE_BITS && this.hasMoreReady) this.topUp();
      const start = this.position;
      try {
        return read();
      } catch (error) {
        if (!(error instanceof CodecError && error.code === 'truncated')) throw error;
        this.position = start;
        if (!(yield* this.refill())) throw error;
      }
    }
  }

  truncated(): CodecError {
    return cutShort(`inside ${this.subject}`, this.input.bitOffset + this.endPosition);
  }

  /** Up to 24 bits. Those past the end of the slice are arbitrary. */
  peekBits(bitCount: number): number {
    return peekLsb(this.workspace.bytes, SLICE_START_BIT + this.position, bitCount);
  }

  /** Throws `truncated` at the end of the slice, even if more input may come. */
  skipBits(bitCount: number): void {
    if (bitCount > this.bitsLeft) throw this.truncated();
    this.position += bitCount;
  }

  readBits(bitCount: number): number {
    const value = this.peekBits(bitCount);
    this.skipBits(bitCount);
    return value;
  }

  /** `readBits`, reported as a field. */
  readField(type: FieldType, bitCount: number, trace: FieldTrace | undefined): number {
    const value = this.readBits(bitCount);
    trace?.field(type, this.bitOffset - bitCount, this.bitOffset, value);
    return value;
  }

  /** Reads a code, but not its extra bits, through a table that the kernel built. */
  readSymbol(table: number, indexBits: number): number {
    const { words } = this.workspace;
    const bits = this.peekBits(layout.MAX_CODE_BITS);
    let entry = words[(table >> 2) + (bits & ((1 << indexBits) - 1))];
    if (entry & layout.IS_SUBTABLE)
      entry = words[(table >> 2) + symbolOf(entry) + ((bits >> indexBits) & entry & 0xff)];
    this.skipBits(codeBitsOf(entry));
    return symbolOf(entry);
  }

  /** Passes the bits up to the next byte, which must be zeros. */
  readPadding(type: FieldType, trace: FieldTrace | undefined): void {
    const startBit = this.bitOffset;
    const value = this.readField(type, -this.position & 7, trace);
    if (value !== 0)
      throw new CodecError(
        'corrupt',
        `The bits that fill up the byte hold ${value}, and must be 0`,
        startBit,
      );
  }

  /** Consumes up to `maxBytes` of the slice, from a byte boundary. They are valid until the next refill. */
  takeBytes(maxBytes: number): Uint8Array {
    const start = layout.INPUT + (this.position >>> 3);
    const byteCount = Math.min(maxBytes, this.bitsLeft >>> 3);
    this.position += byteCount * 8;
    return this.workspace.bytes.subarray(start, start + byteCount);
  }

  /** Lets the kernel decode from here, and returns its status. */
  decode(): number {
    this.lendPosition();
    return this.takePosition(this.workspace.exports.decode());
  }

  /** Like `decode`, but for one token, and with no output. */
  readToken(): number {
    this.lendPosition();
    return this.takePosition(this.workspace.exports.readToken(false));
  }

  /** Lets the kernel read code lengths: all of them, or one code for a listener. */
  readCodeLengths(symbolCount: number, isListenedTo: boolean): void {
    this.lendPosition();
    const status = this.takePosition(this.workspace.exports.readCodeLengths(symbolCount, isListenedTo));
    if (status === layout.NEEDS_INPUT) throw this.truncated();
  }

  private lendPosition(): void {
    this.workspace.set(layout.INPUT_BIT, this.position);
    this.workspace.set(layout.INPUT_END_BIT, this.endPosition);
  }

  private takePosition(status: number): number {
    this.position = this.workspace.get(layout.INPUT_BIT);
    return status;
  }
}
