/** The contract for reading part of a file's content without decoding all that comes before it. */
import type { Settings } from './options.ts';
import type { ByteSource } from './parallel.ts';

/** Positions are in the decoded content. `end` is excluded, and may lie beyond the content. */
export interface RangeReader {
  /** The size of the decoded content. */
  readonly size: number;
  /** A frame is the least that can be decoded alone. */
  readonly frameCount: number;
  /** How many frames `read` decodes for this range. */
  countFrames(start: number, end: number): number;
  /** Yields borrowed chunks. */
  read(start: number, end: number): AsyncGenerator<Uint8Array, void>;
}

/** Gives undefined for a file without an index, and throws for one whose index is damaged. */
export type RangeOpener = (source: ByteSource, settings: Settings) => Promise<RangeReader | undefined>;
