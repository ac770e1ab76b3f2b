import { KiB, MiB } from '../codecs/core/limits.ts';

/** The first slice is short so that work starts soon. Later ones are long so that few blocks straddle two. */
const FIRST_SLICE_BYTES = 512 * KiB;
const LARGEST_SLICE_BYTES = 4 * MiB;

export async function readBlob(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new Error('The file could not be read. If it was moved or changed, add it again', { cause });
  }
}

/** Reads a blob in slices, one ahead of the consumer. `onWait` is told how long each kept it waiting. */
export async function* blobChunks(
  blob: Blob,
  onWait?: (elapsedMs: number) => void,
): AsyncGenerator<Uint8Array, void> {
  let offset = 0;
  const readNext = (): Promise<Uint8Array> | undefined => {
    if (offset >= blob.size) return undefined;
    const start = offset;
    offset += Math.min(start + FIRST_SLICE_BYTES, LARGEST_SLICE_BYTES);
    const reading = readBlob(blob.slice(start, offset));
    reading.catch(() => {}); // The consumer may stop before it awaits this one.
    return reading;
  };
  let startMs = performance.now();
  for (let next = readNext(); next; startMs = performance.now()) {
    const chunk: Uint8Array = await next;
    next = readNext();
    onWait?.(performance.now() - startMs);
    yield chunk;
  }
}
