import { KiB, MiB } from '../codecs/core/limits.ts';

/** Bounds what a browser may buffer if it reads a stream faster than we do. */
const SLICE_BYTES = 32 * MiB;
const LARGEST_WHOLE_READ_BYTES = 256 * KiB;

export function unreadable(cause: unknown): never {
  throw new Error('The file could not be read. If it was moved or changed, add it again', { cause });
}

export async function readBlob(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer().catch(unreadable));
}

/** Reads a blob ahead of the consumer. `onWait` is told how long each read kept it waiting. */
export async function* blobChunks(
  blob: Blob,
  onWait?: (elapsedMs: number) => void,
): AsyncGenerator<Uint8Array, void> {
  let startMs = performance.now();
  for await (const chunk of readChunks(blob)) {
    onWait?.(performance.now() - startMs);
    yield chunk;
    startMs = performance.now();
  }
  onWait?.(performance.now() - startMs);
}

/**
 * The browser refills a stream while the worker computes. In Chromium that waits less than overlapping
 * `arrayBuffer` calls do, at any slice size tried from 512 KiB to 4 MiB.
 */
async function* readChunks(blob: Blob): AsyncGenerator<Uint8Array, void> {
  if (blob.size <= LARGEST_WHOLE_READ_BYTES) return yield await readBlob(blob);
  for (let offset = 0; offset < blob.size; offset += SLICE_BYTES) {
    const reader = blob
      .slice(offset, offset + SLICE_BYTES)
      .stream()
      .getReader();
    try {
      for (;;) {
        const { done, value } = await reader.read().catch(unreadable);
        if (done) break;
        yield value;
      }
    } finally {
      reader.cancel().catch(() => {}); // It rejects only with a fault that `read` has already thrown.
    }
  }
}
