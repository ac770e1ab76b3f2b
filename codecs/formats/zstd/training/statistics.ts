/**
 * What samples cost with a given content. They are parsed as a mid-speed level would parse them: a repeat offset if
 * there is one, or else the longer of the latest matches for a long and a short hash. The parser is the trainer's
 * own, so that a dictionary does not change when the encoder is tuned.
 */
import { floorLog2 } from '../../../core/bytes.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import {
  INITIAL_REPEAT_OFFSETS,
  LITERAL_LENGTHS,
  MATCH_LENGTHS,
  type SequenceAlphabet,
} from '../sequence-codes.ts';
import { hashAt, viewOf } from './hash.ts';

/**
 * Fast encoders index only some of a dictionary's positions. Doing likewise here makes JSON records up to 10% smaller
 * with `zstd -3`, because the tables and the choice of content then fit the matches that it really finds.
 */
export const INDEX_STEP = 3;
const HASH_BITS = 16;
const LONG_BYTES = 8;
const SHORT_BYTES = 5;
const SHORTEST_MATCH_BYTES = 4;
/** An Offset_Value above this is the offset plus this, RFC 8878 §3.1.1.3.2.1.1. */
const REPEAT_CODES = 3;

/** How often each symbol was used. Every count starts at 1, since an input may need a symbol that no sample did. */
export class Statistics {
  readonly literals = new Uint32Array(256).fill(1);
  readonly literalLengths = new Uint32Array(LITERAL_LENGTHS.baselines.length).fill(1);
  readonly matchLengths = new Uint32Array(MATCH_LENGTHS.baselines.length).fill(1);
  readonly offsets: Uint32Array;
  private extraBits = 0;

  constructor(contentBytes: number) {
    this.offsets = new Uint32Array(floorLog2(contentBytes + MAX_BLOCK_BYTES + REPEAT_CODES) + 1).fill(1);
  }

  addLiterals(bytes: Uint8Array, start: number, end: number): void {
    for (let position = start; position < end; position++) this.literals[bytes[position]]++;
  }

  addSequence(literalLength: number, matchLength: number, offsetValue: number): void {
    this.addLength(this.literalLengths, LITERAL_LENGTHS, literalLength);
    this.addLength(this.matchLengths, MATCH_LENGTHS, matchLength);
    this.offsets[floorLog2(offsetValue)]++;
    this.extraBits += floorLog2(offsetValue);
  }

  /** The size of all that was counted, in ideal codes. */
  costBits(): number {
    const histograms = [this.literals, this.literalLengths, this.matchLengths, this.offsets];
    return histograms.reduce((bits, counts) => bits + entropyBits(counts), this.extraBits);
  }

  private addLength(counts: Uint32Array, { baselines, extraBits }: SequenceAlphabet, length: number): void {
    let code = Math.min(length - baselines[0], baselines.length - 1);
    while (baselines[code] > length) code--;
    counts[code]++;
    this.extraBits += extraBits[code];
  }
}

function entropyBits(counts: Uint32Array): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.reduce((bits, count) => bits + count * Math.log2(total / count), 0);
}

/** The latest position of each hash, plus 1, in the content and in the current sample. */
class MatchTable {
  private readonly inContent = new Int32Array(1 << HASH_BITS);
  private readonly latest: Int32Array;
  private readonly changed: number[] = [];
  private readonly view: DataView;
  private readonly hashedBytes: number;

  constructor(view: DataView, contentBytes: number, hashedBytes: number) {
    this.view = view;
    this.hashedBytes = hashedBytes;
    for (let position = 0; position + hashedBytes <= contentBytes; position++) {
      const hash = hashAt(view, position, hashedBytes, HASH_BITS);
      const fillsGap = hashedBytes === LONG_BYTES && this.inContent[hash] === 0;
      if (position % INDEX_STEP === 0 || fillsGap) this.inContent[hash] = position + 1;
    }
    this.latest = this.inContent.slice();
  }

  /** Enters `position`, and returns the offset to the entry that it replaces, or 0. */
  swap(position: number): number {
    const hash = hashAt(this.view, position, this.hashedBytes, HASH_BITS);
    const previous = this.latest[hash];
    this.latest[hash] = position + 1;
    this.changed.push(hash);
    return previous && position + 1 - previous;
  }

  forgetSample(): void {
    for (const hash of this.changed.splice(0)) this.latest[hash] = this.inContent[hash];
  }
}

/** No sample may be longer than a block. The offset codes reach through `mostContentBytes` of content. */
export function measure(
  content: Uint8Array,
  samples: readonly Uint8Array[],
  mostContentBytes: number,
): Statistics {
  const statistics = new Statistics(mostContentBytes);
  const bytes = new Uint8Array(content.length + MAX_BLOCK_BYTES);
  bytes.set(content);
  const long = new MatchTable(viewOf(bytes), content.length, LONG_BYTES);
  const short = new MatchTable(viewOf(bytes), content.length, SHORT_BYTES);
  for (const sample of samples) {
    bytes.set(sample, content.length);
    parse(bytes.subarray(0, content.length + sample.length), content.length, long, short, statistics);
    long.forgetSample();
    short.forgetSample();
  }
  return statistics;
}

function matchLength(bytes: Uint8Array, position: number, offset: number): number {
  if (offset === 0 || offset > position) return 0;
  let end = position;
  while (end < bytes.length && bytes[end] === bytes[end - offset]) end++;
  return end - position;
}

function parse(
  bytes: Uint8Array,
  start: number,
  long: MatchTable,
  short: MatchTable,
  statistics: Statistics,
): void {
  let [lastOffset, earlierOffset]: readonly number[] = INITIAL_REPEAT_OFFSETS;
  let anchor = start;
  for (let position = start; position + LONG_BYTES < bytes.length;) {
    const longOffset = long.swap(position);
    const shortOffset = short.swap(position);
    let offset = earlierOffset;
    if (position > anchor || matchLength(bytes, position, offset) < SHORTEST_MATCH_BYTES) {
      if (matchLength(bytes, position + 1, lastOffset) >= SHORTEST_MATCH_BYTES) {
        offset = lastOffset;
        position++;
      } else if (matchLength(bytes, position, longOffset) >= LONG_BYTES) {
        offset = longOffset;
      } else if (matchLength(bytes, position++, shortOffset) >= SHORT_BYTES) {
        offset = long.swap(position);
        if (matchLength(bytes, position, offset) < LONG_BYTES)
          [offset, position] = [shortOffset, position - 1];
      } else {
        continue;
      }
    }
    const end = position + matchLength(bytes, position, offset);
    while (position > anchor && position > offset && bytes[position - 1] === bytes[position - 1 - offset])
      position--;
    // After no literals, the first repeat code stands for the second offset, §3.1.1.5.
    const isRepeat = offset === (position > anchor ? lastOffset : earlierOffset);
    statistics.addLiterals(bytes, anchor, position);
    statistics.addSequence(position - anchor, end - position, isRepeat ? 1 : offset + REPEAT_CODES);
    if (!isRepeat || position === anchor) [lastOffset, earlierOffset] = [offset, lastOffset];
    if (end + LONG_BYTES < bytes.length) {
      for (const table of [long, short]) for (const inside of [position + 2, end - 2]) table.swap(inside);
    }
    anchor = position = end;
  }
  statistics.addLiterals(bytes, anchor, bytes.length);
}
