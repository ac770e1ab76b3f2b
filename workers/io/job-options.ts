import type { Options } from '../../codecs/core/options.ts';
import { readBlob } from './blob-chunks.ts';

export type OptionValue = boolean | number | string | Blob | readonly Blob[];

/** Codec options as the page holds them: dictionaries and other bytes stay blobs until a worker needs them. */
export type JobOptions = Readonly<Record<string, OptionValue | undefined>>;

export async function readJobOptions(options: JobOptions = {}): Promise<Options> {
  const read: Options = {};
  for (const [key, value] of Object.entries(options)) {
    if (value instanceof Blob) read[key] = await readBlob(value);
    else read[key] = Array.isArray(value) ? await Promise.all(value.map(readBlob)) : value;
  }
  return read;
}
