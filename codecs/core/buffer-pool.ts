/**
 * Buffers for bytes on their way from a file or between workers. The first write to a new page costs several times as
 * much as the copy, so a buffer that has served is kept for the next piece. They are all alike, so that one which
 * brought a job to a worker can carry a result back.
 */
import { allocateBytes, MiB } from './limits.ts';

export const POOLED_BYTES = 2 * MiB;
const MOST_SPARE_BUFFERS = 16;

const spareBuffers: ArrayBuffer[] = [];

/** Not cleared. The array starts its buffer, and nobody else holds that. */
export function borrowBytes(byteCount: number): Uint8Array<ArrayBuffer> {
  if (byteCount > POOLED_BYTES) return allocateBytes(byteCount);
  return new Uint8Array(spareBuffers.pop() ?? new ArrayBuffer(POOLED_BYTES), 0, byteCount);
}

export function borrowCopy(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = borrowBytes(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Gives up the whole buffer behind `bytes`: no view of it may be used again. Not calling it only costs time. */
export function recycle({ buffer }: Uint8Array): void {
  if (buffer.byteLength !== POOLED_BYTES || spareBuffers.length === MOST_SPARE_BUFFERS) return;
  spareBuffers.push(buffer as ArrayBuffer);
}
