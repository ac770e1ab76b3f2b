import { BIT_KINDS, type BitKind, type BlockTrace, type DictionaryWord, type FieldType } from './trace.ts';

/** Bucket 0 counts the value 0, and bucket n the values from 2^(n-1) to 2^n - 1. */
const BUCKET_COUNT = 33;

/** Totals for a block or a file. It is plain data, so it can leave a worker. */
export interface Summary {
  /** Where the bits went. They add up to the size of what is summarised. */
  bits: Record<BitKind, number>;
  literalBytes: number;
  matchedBytes: number;
  matchCount: number;
  repeatOffsetCount: number;
  /** The matches that are dictionary words. They are left out of `offsets`. */
  wordCount: number;
  wordBytes: number;
  /** Over the sequences that have a match, in BUCKET_COUNT buckets. */
  literalLengths: number[];
  matchLengths: number[];
  offsets: number[];
}

export function emptySummary(): Summary {
  const buckets = (): number[] => new Array<number>(BUCKET_COUNT).fill(0);
  return {
    bits: Object.fromEntries(BIT_KINDS.map((kind) => [kind, 0])) as Summary['bits'],
    literalBytes: 0,
    matchedBytes: 0,
    matchCount: 0,
    repeatOffsetCount: 0,
    wordCount: 0,
    wordBytes: 0,
    literalLengths: buckets(),
    matchLengths: buckets(),
    offsets: buckets(),
  };
}

export function addSummary(total: Summary, part: Summary): void {
  for (const kind of BIT_KINDS) total.bits[kind] += part.bits[kind];
  for (const key of [
    'literalBytes',
    'matchedBytes',
    'matchCount',
    'repeatOffsetCount',
    'wordCount',
    'wordBytes',
  ] as const)
    total[key] += part[key];
  for (const key of ['literalLengths', 'matchLengths', 'offsets'] as const) {
    part[key].forEach((count, bucket) => (total[key][bucket] += count));
  }
}

/** Counts the bits that no field explained as unread, so that the total is `totalBits`. */
export function settleUnreadBits(summary: Summary, totalBits: number): void {
  summary.bits.unread += BIT_KINDS.reduce((rest, kind) => rest - summary.bits[kind], totalBits);
}

/** Adds up a block's report without keeping it. */
export class Summariser implements BlockTrace {
  /** The end of the last field. */
  endBit = 0;
  storedLiterals = 0;
  private readonly summary = emptySummary();
  /** The bits of the kinds that come once for every literal or sequence, kept where adding to them is quickest. */
  private literalBits = 0;
  private literalLengthBits = 0;
  private matchLengthBits = 0;
  private offsetBits = 0;
  private pendingLiterals = 0;
  private isWordPending = false;

  get matchedBytes(): number {
    return this.summary.matchedBytes;
  }

  open(): void {
    this.pendingLiterals = 0;
  }

  close(): void {
    this.pendingLiterals = 0;
  }

  annotate(): void {}

  openSequence(): void {}

  word({ output }: DictionaryWord): void {
    this.summary.wordCount++;
    this.summary.wordBytes += output.length;
    this.isWordPending = true;
  }

  table(): number {
    return 0;
  }

  field({ bits }: FieldType, startBit: number, endBit: number): void {
    const bitCount = endBit - startBit;
    if (endBit > this.endBit) this.endBit = endBit;
    if (bits === 'literal') this.literalBits += bitCount;
    else if (bits === 'offset') this.offsetBits += bitCount;
    else if (bits === 'match-length') this.matchLengthBits += bitCount;
    else if (bits === 'literal-length') this.literalLengthBits += bitCount;
    else this.summary.bits[bits] += bitCount;
  }

  literals(type: FieldType, startBit: number, endBit: number, byteCount: number): void {
    this.field(type, startBit, endBit);
    this.storedLiterals += byteCount;
    this.pendingLiterals += byteCount;
  }

  closeSequence(
    matchLength: number,
    offset: number,
    repeatCode = 0,
    literalLength = this.pendingLiterals,
  ): void {
    this.pendingLiterals = 0;
    if (matchLength === 0) return;
    const { summary } = this;
    summary.matchCount++;
    summary.matchedBytes += matchLength;
    if (repeatCode > 0) summary.repeatOffsetCount++;
    summary.literalLengths[32 - Math.clz32(literalLength)]++;
    summary.matchLengths[32 - Math.clz32(matchLength)]++;
    if (this.isWordPending) this.isWordPending = false;
    else summary.offsets[32 - Math.clz32(offset)]++;
  }

  finish(blockBits: number, outputBytes: number): Summary {
    const { summary } = this;
    summary.bits.literal = this.literalBits;
    summary.bits['literal-length'] = this.literalLengthBits;
    summary.bits['match-length'] = this.matchLengthBits;
    summary.bits.offset = this.offsetBits;
    summary.literalBytes = Math.max(0, outputBytes - summary.matchedBytes);
    settleUnreadBits(summary, blockBits);
    return summary;
  }
}
