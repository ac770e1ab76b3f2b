/** A blob as a `ByteSource`, for a coordinator that reads on through it and for a job that reads one part. */
import { borrowBytes, POOLED_BYTES, recycle } from '../../codecs/core/buffer-pool.ts';
import { allocateBytes, MiB } from '../../codecs/core/limits.ts';
import type { ByteSource } from '../../codecs/core/parallel.ts';
import { LARGEST_WHOLE_READ_BYTES, readBlob } from './blob-chunks.ts';
import { BlobCursor, unreadable } from './blob-cursor.ts';

const PAGE_BYTES = POOLED_BYTES;
/** Enough that the input of a job is still there when the coordinator has found where the job ends. */
const MOST_PAGES = 4;
const SPARE_BYTES = 16 * MiB;

/** Streams the blob once and keeps its latest pages, so that reads which overlap or step back a little cost a copy. */
export class ScanSource implements ByteSource {
  readonly size: number;
  private readonly blob: Blob;
  /** By index, the oldest first. */
  private readonly pages = new Map<number, Uint8Array>();
  private cursor: BlobCursor | undefined;
  private lent: Uint8Array | undefined;
  private lastRead: Promise<unknown> = Promise.resolve();

  constructor(blob: Blob) {
    this.blob = blob;
    this.size = blob.size;
  }

  /** Bytes that are wanted for `'transfer'` come in a pooled buffer. */
  read(
    start: number,
    end: number,
    lifetime?: 'until-next-read' | 'transfer',
  ): Promise<Uint8Array<ArrayBuffer>> {
    const reading = this.lastRead.then(async () => {
      const byteCount = Math.max(0, Math.min(end, this.size) - start);
      if (lifetime === 'until-next-read' && this.lent) recycle(this.lent);
      const bytes = lifetime ? borrowBytes(byteCount) : allocateBytes(byteCount);
      if (lifetime === 'until-next-read') this.lent = bytes;
      await this.copyInto(bytes, start);
      return bytes;
    });
    this.lastRead = reading.catch(() => {});
    return reading;
  }

  async close(): Promise<void> {
    await this.lastRead;
    this.cursor?.close();
    if (this.lent) recycle(this.lent);
    for (const page of this.pages.values()) recycle(page);
    this.pages.clear();
    this.lent = undefined;
  }

  private async copyInto(target: Uint8Array, start: number): Promise<void> {
    for (let filled = 0; filled < target.length;) {
      const position = start + filled;
      const index = Math.floor(position / PAGE_BYTES);
      const isAside = !this.pages.has(index) && this.cursor?.position !== index * PAGE_BYTES;
      const piece =
        isAside && target.length <= LARGEST_WHOLE_READ_BYTES / 4
          ? await readBlob(this.blob.slice(position, start + target.length))
          : (await this.page(index)).subarray(
              position % PAGE_BYTES,
              start + target.length - index * PAGE_BYTES,
            );
      if (piece.length === 0) unreadable(new Error('It ends early'));
      target.set(piece, filled);
      filled += piece.length;
    }
  }

  private async page(index: number): Promise<Uint8Array> {
    const known = this.pages.get(index);
    if (known) return known;
    for (const [oldest, page] of this.pages) {
      if (this.pages.size < MOST_PAGES) break;
      this.pages.delete(oldest);
      recycle(page);
    }
    const start = index * PAGE_BYTES;
    if (this.cursor?.position !== start) {
      this.cursor?.close();
      this.cursor = new BlobCursor(this.blob, start);
    }
    const page = await this.cursor.read(borrowBytes(Math.min(PAGE_BYTES, this.size - start)));
    this.pages.set(index, page);
    return page;
  }
}

/** Nothing that was read from the source may be used once `use` has settled. */
export async function withScanSource<Result>(
  blob: Blob,
  use: (source: ScanSource) => Promise<Result>,
): Promise<Result> {
  const source = new ScanSource(blob);
  try {
    return await use(source);
  } finally {
    await source.close();
  }
}

/** A part of the file that came with a job. */
export interface Excerpt {
  start: number;
  bytes: Uint8Array<ArrayBuffer>;
}

/** The one large buffer that this worker keeps between jobs. */
let spare: ArrayBuffer | undefined;

/** Reads come from `excerpt` where it has them. Nothing that was read may be used once `use` has settled. */
export async function withJobSource<Result>(
  blob: Blob,
  excerpt: Excerpt | undefined,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  let hasTakenSpare = false;
  let lent: ArrayBuffer | undefined;
  async function read(start: number, wantedEnd: number): Promise<Uint8Array> {
    const end = Math.min(wantedEnd, blob.size);
    if (excerpt && start >= excerpt.start && end <= excerpt.start + excerpt.bytes.length) {
      return excerpt.bytes.subarray(start - excerpt.start, end - excerpt.start);
    }
    const byteCount = end - start;
    if (hasTakenSpare || byteCount <= LARGEST_WHOLE_READ_BYTES || byteCount > SPARE_BYTES)
      return readBlob(blob.slice(start, end));
    hasTakenSpare = true;
    const buffer = spare ?? new ArrayBuffer(SPARE_BYTES);
    spare = undefined;
    const cursor = new BlobCursor(blob, start, end);
    const bytes = await cursor.read(new Uint8Array(buffer, 0, byteCount)).finally(() => cursor.close());
    lent = bytes.buffer;
    return bytes;
  }
  try {
    return await use({ size: blob.size, read });
  } finally {
    spare ??= lent;
    if (excerpt) recycle(excerpt.bytes);
  }
}
