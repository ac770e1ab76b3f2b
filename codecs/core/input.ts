import { NEED_INPUT, type Coding } from './coding.ts';
import { CodecError, count } from './errors.ts';
import { allocateBytes } from './limits.ts';

/**
 * The bytes that a coder has been given and has not yet consumed. Arrays that it returns stay valid for the whole
 * job and must not be written to; they are views of the caller's data unless they span two chunks.
 */
export class Input {
  /** Bytes consumed so far, which is the position in the file of the next byte. */
  offset: number;
  /** Bytes that can be taken without waiting. */
  available = 0;
  /** No more bytes will be pushed. */
  ended = false;
  /** An encoder must now write out all that it was given. It clears this once it has. */
  flushRequested = false;
  /** The length of the whole input, when that is known from the start. */
  readonly totalBytes: number | undefined;
  /** Told of each chunk that was consumed by copying alone, whose memory may therefore be used again. */
  onChunkCopied: ((chunk: Uint8Array) => void) | undefined;
  private chunks: Uint8Array[] = [];
  /** The coder has been given a view of the first chunk. */
  private isFirstChunkLent = false;

  constructor(totalBytes?: number, offset = 0) {
    this.totalBytes = totalBytes;
    this.offset = offset;
  }

  /** A complete input, which never has to wait. `offset` is where `data` lies in its file. */
  static of(data: Uint8Array, offset = 0): Input {
    const input = new Input(data.length, offset);
    input.push(data);
    input.ended = true;
    return input;
  }

  get bitOffset(): number {
    return this.offset * 8;
  }

  push(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    // A Node Buffer's `slice` does not copy, so coders only ever see plain arrays.
    this.chunks.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
    this.available += chunk.length;
  }

  /** Waits until `byteCount` bytes are available, and returns false if the input ends first. */
  *fill(byteCount: number): Coding<boolean> {
    while (this.available < byteCount && !this.ended) yield NEED_INPUT;
    return this.available >= byteCount;
  }

  /** For encoders: like `fill`, but also stops waiting when a flush is requested. */
  *fillOrFlush(byteCount: number): Coding {
    while (this.available < byteCount && !this.ended && !this.flushRequested) yield NEED_INPUT;
  }

  *atEnd(): Coding<boolean> {
    return !(yield* this.fill(1));
  }

  /** Waits for `byteCount` bytes. `what` completes the sentence "The input ends inside …". */
  *need(byteCount: number, what: string): Coding {
    if (!(yield* this.fill(byteCount))) throw this.truncated(byteCount, what);
  }

  *read(byteCount: number, what: string): Coding<Uint8Array> {
    if (this.available < byteCount) yield* this.need(byteCount, what);
    return this.take(byteCount);
  }

  /** Passes over bytes without holding them all. */
  *discard(byteCount: number, what: string): Coding {
    for (let left = byteCount; left > 0; left -= this.takeSome(left).length) {
      if (!(yield* this.fill(1))) throw this.truncated(left, what);
    }
  }

  /** Everything that is left, for formats that cannot stream. */
  *readAll(limitBytes: number, formatName: string): Coding<Uint8Array> {
    if ((this.totalBytes ?? 0) > limitBytes || (yield* this.fill(limitBytes + 1))) {
      throw new CodecError(
        'limit',
        `${formatName} needs its whole input at once and takes at most ${limitBytes} bytes`,
      );
    }
    return this.take(this.available);
  }

  /** The error for input that ends before `neededBytes` more have come. */
  truncated(neededBytes: number, what: string): CodecError {
    const shortfall = count(neededBytes - this.available, 'more byte');
    const reason = `The input ends inside ${what}, which needs ${shortfall}. The file may have been cut short`;
    return new CodecError('truncated', reason, (this.offset + this.available) * 8);
  }

  /** The next bytes, left unconsumed: `byteCount` of them, or all that are available if that is fewer. */
  peek(byteCount: number): Uint8Array {
    const length = Math.min(byteCount, this.available);
    if (length === 0) return new Uint8Array(0);
    if (this.chunks[0].length < length) this.joinFirst(length);
    this.isFirstChunkLent = true;
    return this.chunks[0].subarray(0, length);
  }

  /** Consumes what `peek` would return. */
  take(byteCount: number): Uint8Array {
    const bytes = this.peek(byteCount);
    if (bytes.length > 0) this.advance(bytes.length);
    return bytes;
  }

  /** Consumes up to `maxBytes`, stopping at the end of a chunk so that nothing is copied. */
  takeSome(maxBytes: number): Uint8Array {
    return this.take(Math.min(maxBytes, this.chunks[0]?.length ?? 0));
  }

  /** Consumes `byteCount` available bytes into `target`, with one copy however they were chunked. */
  takeInto(target: Uint8Array, targetOffset: number, byteCount: number): void {
    const end = targetOffset + Math.min(byteCount, this.available);
    for (let position = targetOffset; position < end;) {
      const piece = this.chunks[0].subarray(0, end - position);
      target.set(piece, position);
      this.advance(piece.length);
      position += piece.length;
    }
  }

  /** Consumes bytes of the first chunk. */
  private advance(byteCount: number): void {
    const [chunk] = this.chunks;
    this.available -= byteCount;
    this.offset += byteCount;
    if (byteCount < chunk.length) {
      this.chunks[0] = chunk.subarray(byteCount);
      return;
    }
    this.chunks.shift();
    if (!this.isFirstChunkLent) this.onChunkCopied?.(chunk);
    this.isFirstChunkLent = false;
  }

  private joinFirst(byteCount: number): void {
    const joined = allocateBytes(byteCount);
    let wholeChunks = 0;
    for (let filled = 0; filled < byteCount;) {
      const chunk = this.chunks[wholeChunks];
      const piece = chunk.subarray(0, byteCount - filled);
      joined.set(piece, filled);
      filled += piece.length;
      if (piece.length === chunk.length) wholeChunks++;
      else this.chunks[wholeChunks] = chunk.subarray(piece.length);
    }
    this.chunks.splice(0, wholeChunks, joined);
  }
}
