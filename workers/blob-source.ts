/**
 * A blob as a `ByteSource`. In Chromium, reading 28 MiB in 4 MiB slices with `arrayBuffer` takes five times as long as
 * streaming it into one buffer, because each call sets up a pipe and touches new memory. So streams are continued and
 * buffers reused where the reader allows it.
 */
import { KiB, MiB } from '../codecs/core/limits.ts';
import type { ByteSource } from '../codecs/core/parallel.ts';
import { readBlob, unreadable } from './blob-chunks.ts';

const LARGEST_PLAIN_READ_BYTES = 64 * KiB;
/** Bounds what a browser may buffer ahead of a sequential reader. */
const READ_AHEAD_BYTES = 32 * MiB;
/** A search for a marker starts each read a little before the end of the last. */
const MOST_OVERLAP_BYTES = 64;
const SPARE_BYTES = 16 * MiB;

/** The one buffer that this worker keeps between reads, and between files. */
let spare: ArrayBuffer | undefined;

function takeSpare(byteCount: number): ArrayBuffer {
  const buffer =
    spare && spare.byteLength >= byteCount ? spare : new ArrayBuffer(Math.max(byteCount, SPARE_BYTES));
  if (buffer === spare) spare = undefined;
  return buffer;
}

/** A stream over part of a blob. */
class Cursor {
  private position: number;
  private readonly end: number;
  /** The bytes just before `position`. */
  private tail = new Uint8Array(0);
  private readonly reader: ReadableStreamBYOBReader;

  private constructor(reader: ReadableStreamBYOBReader, start: number, end: number) {
    this.reader = reader;
    this.position = start;
    this.end = end;
  }

  /** Undefined in a browser whose blobs cannot stream into a given buffer. */
  static open(blob: Blob, start: number, end: number): Cursor | undefined {
    try {
      return new Cursor(blob.slice(start, end).stream().getReader({ mode: 'byob' }), start, end);
    } catch {
      return undefined;
    }
  }

  canRead(start: number, end: number): boolean {
    return start <= this.position && start >= this.position - this.tail.length && end <= this.end;
  }

  /** Takes `buffer` over; the result is a view of the same memory. */
  async read(buffer: ArrayBuffer, start: number, byteCount: number): Promise<Uint8Array<ArrayBuffer>> {
    const overlap = this.tail.subarray(this.tail.length - (this.position - start));
    new Uint8Array(buffer).set(overlap);
    for (let filled = overlap.length; filled < byteCount;) {
      const { done, value } = await this.reader
        .read(new Uint8Array(buffer, filled, byteCount - filled))
        .catch(unreadable);
      if (done) unreadable(new Error('It ends early'));
      buffer = value.buffer;
      filled += value.length;
    }
    const bytes = new Uint8Array(buffer, 0, byteCount);
    this.position = start + byteCount;
    this.tail = bytes.slice(-MOST_OVERLAP_BYTES);
    return bytes;
  }

  close(): void {
    this.reader.cancel().catch(() => {}); // It rejects only with a fault that `read` has already thrown.
  }
}

class BlobSource implements ByteSource {
  readonly size: number;
  private readonly blob: Blob;
  private readonly purpose: SourcePurpose;
  private cursor: Cursor | undefined;
  /** Holds the bytes of a read that were promised only for a while. */
  private lent: ArrayBuffer | undefined;

  constructor(blob: Blob, purpose: SourcePurpose) {
    this.blob = blob;
    this.size = blob.size;
    this.purpose = purpose;
  }

  async read(start: number, wantedEnd: number, lifetime?: 'until-next-read'): Promise<Uint8Array> {
    const end = Math.min(wantedEnd, this.size);
    const byteCount = end - start;
    const cursor = byteCount > LARGEST_PLAIN_READ_BYTES ? this.takeCursor(start, end) : undefined;
    if (!cursor) return readBlob(this.blob.slice(start, end));

    if (this.purpose === 'scan') this.takeBack();
    const isLent = this.purpose === 'scan' ? lifetime === 'until-next-read' : !this.lent;
    const bytes = await cursor.read(
      isLent ? takeSpare(byteCount) : new ArrayBuffer(byteCount),
      start,
      byteCount,
    );
    if (isLent) this.lent = bytes.buffer;
    this.cursor?.close();
    this.cursor = cursor;
    return bytes;
  }

  close(): void {
    this.cursor?.close();
    this.takeBack();
  }

  private takeBack(): void {
    if (this.lent?.byteLength === SPARE_BYTES) spare = this.lent;
    this.lent = undefined;
  }

  /** A read has its cursor to itself, so reads may overlap in time. */
  private takeCursor(start: number, end: number): Cursor | undefined {
    const { cursor } = this;
    this.cursor = undefined;
    if (cursor?.canRead(start, end)) return cursor;
    cursor?.close();
    return Cursor.open(
      this.blob,
      start,
      this.purpose === 'scan' ? Math.max(end, start + READ_AHEAD_BYTES) : end,
    );
  }
}

/** A `scan` reads on through the file. A `job` reads a part or two, and needs them only until it ends. */
type SourcePurpose = 'scan' | 'job';

/** Nothing that was read from the source may be used once `use` has settled. */
export async function withBlobSource<Result>(
  blob: Blob,
  purpose: SourcePurpose,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const source = new BlobSource(blob, purpose);
  try {
    return await use(source);
  } finally {
    source.close();
  }
}
