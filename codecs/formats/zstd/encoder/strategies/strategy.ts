import type { EncoderKernel } from '../encoder-kernel.ts';
import type { Parameters } from '../parameters.ts';

/** Some consecutive entries of a sequence store, by address. */
export interface SequenceRange {
  readonly first: number;
  readonly end: number;
}

export const NO_SEQUENCES: SequenceRange = { first: 0, end: 0 };

/** What a strategy works with during one job. */
export interface Search {
  readonly kernel: EncoderKernel;
  readonly parameters: Parameters;
  /** The address of the strategy's own memory, which is zeroed at the start. */
  readonly tables: number;
  /** The address of more memory of its own, which keeps nothing from one block to the next. */
  readonly scratch: number;
}

/** A way of finding matches. All its state lies in its tables, and all positions are addresses in the window. */
export interface Strategy {
  /** A multiple of 16. */
  tableBytes(parameters: Parameters): number;
  /** How much of the tables, from their start, must be zeroed, if not all. */
  clearedBytes?(parameters: Parameters): number;
  scratchBytes?(parameters: Parameters): number;
  /** Takes in history that is not itself encoded. */
  index(search: Search, start: number, end: number): void;
  /** Appends the matches within [start, end) to the sequence store at `sequence`, and returns where it then ends. */
  parse(search: Search, start: number, end: number, sequence: number): number;
  /** Like `parse`, for a strategy that can weigh ready-made matches against its own. It gets a whole block. */
  parseWithKnown?(search: Search, start: number, end: number, sequence: number, known: SequenceRange): number;
  /** Looks for a smaller parse of the next block to be written, a part of what was last parsed. Overwrites `output`. */
  improve?(
    search: Search,
    output: number,
    start: number,
    end: number,
    sequences: SequenceRange,
  ): SequenceRange;
  /** Copies back from `snapshot`, a copy of the tables, all that parsing [start, end) may have changed. */
  undo?(search: Search, snapshot: number, start: number, end: number): void;
  /** The window's content has moved down by `shiftBytes`. */
  slide(search: Search, shiftBytes: number): void;
}
