import { KiB, MiB } from '../../codecs/core/limits.ts';
import type { ByteSource } from '../../codecs/core/parallel.ts';

/** A browser streams about this much in the time that it takes to start reading somewhere else. */
const NEAR_BYTES = 256 * KiB;
const STREAMED_BYTES = MiB;
const SOUGHT_BYTES = 8 * KiB;

/** Reads the headers of an archive: it streams through small entries, and seeks past large ones. */
export class WindowReader {
  readonly size: number;
  private readonly source: ByteSource;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = -Infinity;

  constructor(source: ByteSource) {
    this.source = source;
    this.size = source.size;
  }

  /** The bytes last until the next read, and are fewer at the end of the file. */
  async read(start: number, byteCount: number): Promise<Uint8Array> {
    const end = Math.min(start + byteCount, this.size);
    if (end <= start) return new Uint8Array(0);
    const windowEnd = this.windowStart + this.window.length;
    if (start < this.windowStart || end > windowEnd) {
      const isNear = start >= this.windowStart && start < windowEnd + NEAR_BYTES;
      const readEnd = Math.max(end, start + (isNear ? STREAMED_BYTES : SOUGHT_BYTES));
      this.window = await this.source.read(start, Math.min(readEnd, this.size), 'until-next-read');
      this.windowStart = start;
    }
    return this.window.subarray(start - this.windowStart, end - this.windowStart);
  }
}
