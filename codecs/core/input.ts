import { NEED_INPUT, type Coding } from './coding.ts';
import { CodecError, count, cutShort } from './errors.ts';
import { allocateBytes } from './limits.ts';

/** Reading a header must not keep a whole chunk from being used again, so this much or less is copied. */
const LARGEST_COPIED_BYTES = 64;

/**
 * The bytes that a coder has been given and has not yet consumed. Arrays that it returns stay valid for the whole
 * job, except `borrow`'s, and must not be written to; they are views of the caller's data unless they span two chunks.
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
  /** At the next `push`, told of each consumed chunk that the coder holds no view of. Its memory may be used again. */
  onChunkCopied: ((chunk: Uint8Array) => void) | undefined;
  private chunks: Uint8Array[] = [];
  private spentChunks: Uint8Array[] = [];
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

  /** A complete input of pieces that need not be joined. */
  static ofPieces(pieces: readonly Uint8Array[]): Input {
    const input = new Input();
    for (const piece of pieces) input.push(piece);
    input.ended = true;
    return input;
  }

  get bitOffset(): number {
    return this.offset * 8;
  }

  push(chunk: Uint8Array): void {
    if (this.onChunkCopied) for (const spent of this.spentChunks.splice(0)) this.onChunkCopied(spent);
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
    for (let left = byteCount; left > 0; left -= this.skip(left)) {
      if (!(yield* this.fill(1))) throw this.truncated(left, what);
    }
  }

  /** Everything that is left, for formats that cannot stream. */
  *readAll(limitBytes: number, formatName: string): Coding<Uint8Array> {
    return this.take((yield* this.peekAll(limitBytes, formatName)).length);
  }

  /** What `readAll` would return, left unconsumed. */
  *peekAll(limitBytes: number, formatName: string): Coding<Uint8Array> {
    if ((this.totalBytes ?? 0) > limitBytes || (yield* this.fill(limitBytes + 1))) {
      throw new CodecError(
        'limit',
        `${formatName} needs its whole input at once and takes at most ${limitBytes} bytes`,
      );
    }
    return this.peek(this.available);
  }

  /** The error for input that ends before `neededBytes` more have come. */
  truncated(neededBytes: number, what: string): CodecError {
    const shortfall = count(neededBytes - this.available, 'more byte');
    return cutShort(`inside ${what}, which needs ${shortfall}`, (this.offset + this.available) * 8);
  }

  /** The next bytes, left unconsumed: `byteCount` of them, or all that are available if that is fewer. */
  peek(byteCount: number): Uint8Array {
    const bytes = this.view(byteCount);
    if (this.onChunkCopied && bytes.length <= LARGEST_COPIED_BYTES) return bytes.slice();
    if (bytes.length > 0) this.isFirstChunkLent = true;
    return bytes;
  }

  /** Consumes what `peek` would return. */
  take(byteCount: number): Uint8Array {
    const bytes = this.peek(byteCount);
    if (bytes.length > 0) this.advance(bytes.length);
    return bytes;
  }

  /** Like `take`, but the bytes last only until the coder next waits for input. */
  borrow(byteCount: number): Uint8Array {
    const bytes = this.view(byteCount);
    this.skip(bytes.length);
    return bytes;
  }

  /** Consumes up to `maxBytes`, stopping at the end of a chunk so that nothing is copied. */
  takeSome(maxBytes: number): Uint8Array {
    return this.take(Math.min(maxBytes, this.chunks[0]?.length ?? 0));
  }

  /** Copies up to `maxBytes` into `target`, once however they were chunked, and returns how many. They stay unconsumed. */
  peekInto(target: Uint8Array, targetOffset: number, maxBytes: number): number {
    const byteCount = Math.min(maxBytes, this.available);
    for (let copied = 0, index = 0; copied < byteCount; index++) {
      const piece = this.chunks[index].subarray(0, byteCount - copied);
      target.set(piece, targetOffset + copied);
      copied += piece.length;
    }
    return byteCount;
  }

  /** Consumes what `peekInto` would copy. */
  takeInto(target: Uint8Array, targetOffset: number, maxBytes: number): void {
    this.skip(this.peekInto(target, targetOffset, maxBytes));
  }

  /** Consumes up to `maxBytes` unseen, and returns how many. */
  skip(maxBytes: number): number {
    const byteCount = Math.min(maxBytes, this.available);
    const end = this.offset + byteCount;
    while (this.offset < end) this.advance(Math.min(end - this.offset, this.chunks[0].length));
    return byteCount;
  }

  /** Gives back the bytes that were last consumed, for a coder that read ahead. They are copied. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.prepend(bytes.slice());
  }

  /** Drops the bytes that have not been consumed, for a driver that will push them again. */
  forgetAvailable(): void {
    this.chunks = [];
    this.available = 0;
    this.isFirstChunkLent = false;
  }

  private view(maxBytes: number): Uint8Array {
    const length = Math.min(maxBytes, this.available);
    if (length === 0) return new Uint8Array(0);
    if (this.chunks[0].length < length) this.joinFirst(length);
    return this.chunks[0].subarray(0, length);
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
    if (this.onChunkCopied && !this.isFirstChunkLent) this.spentChunks.push(chunk);
    this.isFirstChunkLent = false;
  }

  private joinFirst(byteCount: number): void {
    const joined = allocateBytes(byteCount);
    this.takeInto(joined, 0, byteCount);
    this.prepend(joined);
  }

  private prepend(chunk: Uint8Array): void {
    this.chunks.unshift(chunk);
    this.available += chunk.length;
    this.offset -= chunk.length;
    // It is ours and not the caller's, so it is never given back.
    this.isFirstChunkLent = true;
  }
}
