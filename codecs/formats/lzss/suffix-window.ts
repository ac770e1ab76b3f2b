/**
 * Finds the longest match among the suffixes that start inside a moving window, and among equals the one that sorts
 * first, which is the original's choice. The window's suffixes are a set of ranks, so the longest match is a neighbour
 * in that set of the place where the sought bytes would sort. No search depends on how often the bytes repeat.
 */
import { floorLog2 } from '../../core/bytes.ts';
import { commonLength, type Match } from '../../lz/match.ts';
import { rankSuffixes, sortSuffixes } from '../../lz/suffix-array.ts';

const NONE = -1;

/** A tree of 32-bit words: a bit is set if the word below it is not 0. */
class RankSet {
  private readonly words: Int32Array;
  private readonly above: RankSet | undefined;

  constructor(size: number) {
    this.words = new Int32Array((size >> 5) + 1);
    this.above = this.words.length > 1 ? new RankSet(this.words.length) : undefined;
  }

  toggle(rank: number): void {
    const before = this.words[rank >> 5];
    const after = (this.words[rank >> 5] ^= 1 << (rank & 31));
    if (before === 0 || after === 0) this.above?.toggle(rank >> 5);
  }

  /** The lowest member from `rank` on. */
  from(rank: number): number {
    let index = rank >> 5;
    let word = this.words[index] & (-1 << (rank & 31));
    if (word === 0) {
      index = this.above?.from(index + 1) ?? NONE;
      if (index === NONE) return NONE;
      word = this.words[index];
    }
    return index * 32 + floorLog2(word & -word);
  }

  /** The highest member below `rank`. */
  below(rank: number): number {
    let index = rank >> 5;
    let word = this.words[index] & ~(-1 << (rank & 31));
    if (word === 0) {
      index = this.above?.below(index) ?? NONE;
      if (index === NONE) return NONE;
      word = this.words[index];
    }
    return index * 32 + floorLog2(word);
  }
}

export class SortedText {
  readonly text: Uint8Array;
  readonly order: Int32Array;
  readonly ranks: Int32Array;

  constructor(text: Uint8Array) {
    this.text = text;
    this.order = sortSuffixes(new Int32Array(text), 256);
    this.ranks = rankSuffixes(this.order);
  }

  /** How many of the `length` bytes at `position` in `data` the suffix of this rank starts with. */
  agreement(rank: number, data: Uint8Array, position: number, length: number): number {
    const start = this.order[rank];
    return commonLength(this.text, start, data, position, Math.min(length, this.text.length - start));
  }

  /** The lowest rank from `low` to `high` whose suffix does not sort before those bytes, or `high`. */
  placeOf(data: Uint8Array, position: number, length: number, low = 0, high = this.order.length): number {
    while (low < high) {
      const middle = (low + high) >> 1;
      const agreed = this.agreement(middle, data, position, length);
      const next = this.order[middle] + agreed;
      if (agreed < length && (next === this.text.length || this.text[next] < data[position + agreed]))
        low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class SuffixWindow {
  readonly sorted: SortedText;
  private readonly members: RankSet;
  private readonly match: Match = { length: 0, source: 0 };
  private start = 0;
  private end = 0;

  constructor(sorted: SortedText) {
    this.sorted = sorted;
    this.members = new RankSet(sorted.order.length);
  }

  /** Either edge may move either way. It takes a step for each position that an edge passes. */
  moveTo(start: number, end: number): void {
    this.toggleBetween(this.start, start);
    this.toggleBetween(this.end, end);
    this.start = start;
    this.end = end;
  }

  /** `place` is the rank at which the bytes at `position` in `data` sort. */
  find(data: Uint8Array, position: number, minLength: number, maxLength: number, place: number): Match {
    const { members, sorted, match } = this;
    const below = members.below(place);
    let rank = members.from(place);
    const lengthBelow = below === NONE ? 0 : sorted.agreement(below, data, position, maxLength);
    const length = Math.max(
      lengthBelow,
      rank === NONE ? 0 : sorted.agreement(rank, data, position, maxLength),
    );
    match.length = length < minLength ? 0 : length;
    if (match.length === 0) return match;
    if (lengthBelow === length) {
      let stride = 1;
      while (stride <= below && sorted.agreement(below - stride, data, position, length) === length)
        stride *= 2;
      rank = members.from(
        sorted.placeOf(data, position, length, Math.max(0, below - stride + 1), below - (stride >> 1)),
      );
    }
    match.source = sorted.order[rank];
    return match;
  }

  private toggleBetween(first: number, second: number): void {
    const { ranks } = this.sorted;
    for (let at = Math.min(first, second); at < Math.max(first, second); at++) this.members.toggle(ranks[at]);
  }
}
