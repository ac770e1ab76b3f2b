import { MiB } from '../codecs/core/limits.ts';

/** Where a job's output goes. */
export interface OutputSink {
  /** The chunk is borrowed: it may change once this has returned or resolved. */
  write(chunk: Uint8Array): void | Promise<void>;
  /** All that was written. Also called after a fault, for the partial output. */
  finish(): Blob | Promise<Blob>;
}

/** Making a blob is a call to another process, so small chunks are gathered first. */
const PART_BYTES = 2 * MiB;
const GROWTH_FACTOR = 16;

class BlobSink implements OutputSink {
  private readonly parts: Blob[] = [];
  private pending = new Uint8Array(0);
  private pendingBytes = 0;

  write(chunk: Uint8Array): void {
    if (this.pendingBytes + chunk.length > PART_BYTES) this.flush();
    if (chunk.length >= PART_BYTES) {
      this.parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
    } else {
      this.reserve(this.pendingBytes + chunk.length);
      this.pending.set(chunk, this.pendingBytes);
      this.pendingBytes += chunk.length;
    }
  }

  finish(): Blob {
    this.flush();
    return this.parts.length === 1 ? this.parts[0] : new Blob(this.parts);
  }

  /** Grows in steps, so that thousands of tiny jobs do not each allocate a whole part. */
  private reserve(byteCount: number): void {
    if (byteCount <= this.pending.length) return;
    const larger = new Uint8Array(Math.min(PART_BYTES, GROWTH_FACTOR * byteCount));
    larger.set(this.pending.subarray(0, this.pendingBytes));
    this.pending = larger;
  }

  private flush(): void {
    if (this.pendingBytes > 0) this.parts.push(new Blob([this.pending.subarray(0, this.pendingBytes)]));
    this.pendingBytes = 0;
  }
}

export async function openOutputSink(): Promise<OutputSink> {
  return new BlobSink();
}
