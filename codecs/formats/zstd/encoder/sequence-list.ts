/** A caller's sequences, checked against the data. */
import { CodecError } from '../../../core/errors.ts';
import { GiB } from '../../../core/limits.ts';
import { badOption } from '../../../core/options.ts';
import { MIN_MATCH_BYTES } from './kernels/layout.ts';
import { MatchCursor } from './match-cursor.ts';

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

export class SequenceList extends MatchCursor {
  private readonly data: Uint8Array;
  private readonly sequences: Iterator<Sequence>;
  private readonly dictionary: Uint8Array;
  private index = -1;

  constructor(data: Uint8Array, sequences: Iterable<Sequence>, dictionary: Uint8Array = new Uint8Array(0)) {
    super();
    if (typeof sequences?.[Symbol.iterator] !== 'function' || ArrayBuffer.isView(sequences)) {
      throw badOption('list of sequences', sequences, 'an array or another iterable');
    }
    this.data = data;
    this.dictionary = dictionary;
    this.sequences = sequences[Symbol.iterator]();
  }

  protected advance(): boolean {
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
    const { data, dictionary, matchStart, matchEnd, offset } = this;
    const reachBytes = Math.min(matchStart + (matchEnd <= MAX_OFFSET ? dictionary.length : 0), MAX_OFFSET);
    if (!isWholeFrom(offset, 1, reachBytes)) {
      throw this.refusal('offset', offset, `a whole number from 1 to the ${reachBytes} bytes in reach`);
    }
    if (offset > matchStart) this.dictionaryUseEnd = matchEnd;
    for (let position = matchStart; position < matchEnd; position++) {
      const source = position - offset;
      if (data[position] === (source < 0 ? dictionary[dictionary.length + source] : data[source])) continue;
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
