/** What travels between a file's coordinator and the workers. Every buffer goes back whence it came, to be used again. */
import type { JobResult } from '../../codecs/core/parallel.ts';
import type { Excerpt } from '../io/blob-source.ts';
import type { ByteRange } from '../io/job-check.ts';
import type { PackedError } from './errors.ts';

export interface Parcel {
  job: unknown;
  /** The coordinator reads ahead for the workers. A job without an excerpt reads the file itself. */
  excerpt?: Excerpt;
  /** Memory for the result, of the size that the last one took. */
  spare?: Uint8Array<ArrayBuffer>;
}

export interface Delivery {
  result: JobResult;
  excerpt?: Excerpt;
  /** The part of the file that the result was decoded to and compared with. */
  checked?: ByteRange;
}

export interface Dispatcher {
  run(parcel: Parcel): Promise<Delivery | { error: PackedError }>;
}

export function buffersOf({ excerpt, spare, result }: Partial<Parcel & Delivery>): ArrayBuffer[] {
  return [...new Set([excerpt?.bytes, spare, result?.bytes].flatMap((bytes) => bytes?.buffer ?? []))];
}
