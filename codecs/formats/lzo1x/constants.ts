import { GiB } from '../../core/limits.ts';

/** A raw stream is held in one WebAssembly memory together with its content. */
export const MAX_RAW_CONTENT_BYTES = GiB;
export const MAX_RAW_STREAM_BYTES = 1.125 * GiB;

/** The encoders of LZO1X, by the numbers that lzop records for them. */
export const METHOD = { fast: 1, fastest: 2, optimal: 3 } as const;
