/** The sources of matches: the dictionary, and two ways of searching the input itself. */
import { CodecError } from '../../core/errors.ts';
import { HashChain } from '../../lz/hash-chain.ts';
import type { Match } from '../../lz/match.ts';
import { augment, LONG, MAX_INPUT_BYTES, SHORT, type ReferenceKind } from './constants.ts';
import { SortedText, SuffixWindow } from './suffix-window.ts';

/** Finds an earlier copy of the bytes at `position` that `kind` reaches. Positions must not fall from call to call. */
export type InputFinder = (
  kind: ReferenceKind,
  position: number,
  minLength: number,
  maxLength: number,
) => Match;

/** Makes the original's choices, at the price of sorting all of `data`. */
export function sortingFinder(data: Uint8Array): InputFinder {
  const sorted = new SortedText(data);
  const windows = { short: new SuffixWindow(sorted), long: new SuffixWindow(sorted) };
  return (kind, position, minLength, maxLength) => {
    const window = kind === SHORT ? windows.short : windows.long;
    window.moveTo(Math.max(0, position - kind.maxDistance), position);
    return window.find(data, position, minLength, maxLength, sorted.ranks[position]);
  };
}

/** Lasts from one write to the next, so that a small write costs little however much came before it. */
export class ChainedHistory {
  private readonly ofFourBytes = new HashChain(4, MAX_INPUT_BYTES);
  /** For the reserved bytes, which need a match however short. */
  private readonly ofOneByte = new HashChain(1, MAX_INPUT_BYTES);

  finder(data: Uint8Array): InputFinder {
    return ({ maxDistance }, position, minLength, maxLength) => {
      const match = this.ofFourBytes.find(data, position, maxLength, maxDistance);
      if (match.length >= minLength) return match;
      if (minLength === 1) return this.ofOneByte.find(data, position, maxLength, maxDistance);
      match.length = 0;
      return match;
    };
  }

  truncate(data: Uint8Array, end: number): void {
    this.ofFourBytes.truncate(data, end);
    this.ofOneByte.truncate(data, end);
  }
}

export class DictionaryFinder {
  /** Augmented. */
  readonly bytes: Uint8Array;
  private readonly window: SuffixWindow;
  private readonly reservedOffsets: number[];

  constructor(dictionary?: Uint8Array) {
    const bytes = augment(dictionary);
    if (bytes.length > MAX_INPUT_BYTES) {
      const reason = `The LZSS dictionary has ${bytes.length} bytes with its two reserved bytes, but the most is ${MAX_INPUT_BYTES}`;
      throw new CodecError('limit', reason);
    }
    this.bytes = bytes;
    this.window = new SuffixWindow(new SortedText(bytes));
    const reservedLast = Math.max(bytes.indexOf(SHORT.symbol), bytes.indexOf(LONG.symbol));
    this.reservedOffsets = [SHORT, LONG].map(({ symbol }) => bytes.lastIndexOf(symbol, reservedLast));
  }

  /** The distance from an input position back to a dictionary offset. */
  distanceTo(offset: number, position: number): number {
    return position + this.bytes.length - offset;
  }

  /** Where the original takes a lone reserved byte from: its last place in the shortest prefix that holds both. */
  offsetOfReserved(byte: number): number {
    return this.reservedOffsets[byte - SHORT.symbol];
  }

  /** Leaves out the part that a long reference no longer reaches. */
  find(data: Uint8Array, position: number, minLength: number, maxLength: number): Match {
    const { window } = this;
    const { length } = this.bytes;
    window.moveTo(Math.min(length, Math.max(0, position + length - LONG.maxDistance)), length);
    return window.find(
      data,
      position,
      minLength,
      maxLength,
      window.sorted.placeOf(data, position, maxLength),
    );
  }
}
