import type { ByteSource } from '../codecs/core/parallel.ts';
import { readBlob } from './blob-chunks.ts';

export function blobSource(blob: Blob): ByteSource {
  return { size: blob.size, read: (start, end) => readBlob(blob.slice(start, end)) };
}
