/** A caller's sequences, checked against the data and handed out block by block. */
import { CodecError } from '../../core/errors.ts';
import { GiB } from '../../core/limits.ts';
import { badOption } from '../../core/options.ts';
import { MIN_MATCH_BYTES } from './kernels/layout.ts';

/** Some literals, then a copy from `offset` bytes back. With a `matchLength` of 0 the offset is ignored. */
export interface Sequence {
  literalLength: number;
  matchLength: number;
  offset: number;
}

/** The largest window that 32-bit decoders accept. */
const MAX_OFFSET = GiB;

function isWholeFrom(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

export class SequenceList {
  /** Among the matches handed out so far. */
  largestOffset = 0;
  private readonly data: Uint8Array;
  private readonly sequences: Iterator<Sequence>;
  private index = -1;
  /** What is left of the current match, as positions in the data. */
  private matchStart = 0;
  private matchEnd = 0;
  private offset = 0;

  constructor(data: Uint8Array, sequences: Iterable<Sequence>) {
    if (typeof sequences?.[Symbol.iterator] !== 'function') {
      throw badOption('list of sequences', sequences, 'an array or another iterable');
    }
    this.data = data;
    this.sequences = sequences[Symbol.iterator]();
  }

  /**
   * Fills a sequence store with the matches before `blockEnd`, adding `bias` to their positions, and returns how many
   * words that took. A match that crosses the end is cut there, and a piece too short for zstd is left as literals.
   */
  fillStore(store: Uint32Array, blockEnd: number, bias: number): number {
    let words = 0;
    while (this.matchStart < blockEnd) {
      if (this.matchStart === this.matchEnd) {
        if (!this.advance()) break;
        continue;
      }
      const end = Math.min(this.matchEnd, blockEnd);
      if (end - this.matchStart >= MIN_MATCH_BYTES) {
        store[words++] = this.matchStart + bias;
        store[words++] = end - this.matchStart;
        store[words++] = this.offset;
        this.largestOffset = Math.max(this.largestOffset, this.offset);
      }
      this.matchStart = end;
    }
    return words;
  }

  /** After the last block: refuses any sequence that still asks for bytes. */
  finish(): void {
    while (this.advance());
  }

  private advance(): boolean {
    const next = this.sequences.next();
    if (next.done) return false;
    this.index++;
    if (typeof next.value !== 'object' || next.value === null) {
      throw badOption(`sequence at index ${this.index}`, next.value, 'an object');
    }
    const { literalLength, matchLength, offset } = next.value;
    const leftBytes = this.data.length - this.matchEnd;
    if (!isWholeFrom(literalLength, 0, leftBytes)) {
      throw this.refusal(
        'literalLength',
        literalLength,
        `a whole number from 0 to the ${leftBytes} bytes left`,
      );
    }
    const mostBytes = leftBytes - literalLength;
    if (matchLength !== 0 && !isWholeFrom(matchLength, MIN_MATCH_BYTES, mostBytes)) {
      const allowed = `0, or a whole number of at least ${MIN_MATCH_BYTES} within the ${mostBytes} bytes left`;
      throw this.refusal('matchLength', matchLength, allowed);
    }
    this.matchStart = this.matchEnd + literalLength;
    this.matchEnd = this.matchStart + matchLength;
    this.offset = offset;
    if (matchLength > 0) this.checkMatch();
    return true;
  }

  private checkMatch(): void {
    const { data, matchStart, matchEnd, offset } = this;
    const reachBytes = Math.min(matchStart, MAX_OFFSET);
    if (!isWholeFrom(offset, 1, reachBytes)) {
      throw this.refusal('offset', offset, `a whole number from 1 to the ${reachBytes} bytes in reach`);
    }
    for (let position = matchStart; position < matchEnd; position++) {
      if (data[position] === data[position - offset]) continue;
      throw new CodecError(
        'bad-option',
        `Sequence ${this.index} does not match the data: byte ${position} differs from the one ${offset} before it`,
      );
    }
  }

  private refusal(field: string, value: unknown, allowed: string): CodecError {
    return badOption(`${field} of sequence ${this.index}`, value, allowed);
  }
}
