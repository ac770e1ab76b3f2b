/**
 * Finds the ranges of the old file that a stretch of the new one needs. Each anchor of the stretch is looked for first just
 * after the last one found, and then in all of the old file. One that is found lends its shift to the content on both
 * sides, as far as the next that is found. The index only guesses: zstd measures every match on the bytes.
 */
import type { Range } from './stretch.ts';

/** How many anchors of the old file may have been edited away before a copy is taken to have ended. */
const MOST_SKIPPED_ANCHORS = 8;
/** A fingerprint that the old file has several times counts only if this many after it agree. */
const CONFIRMING_ANCHORS = 2;
/** No more than the least gap between anchors, which keeps a stretch's ranges within three times its size. */
const JOINED_GAP_BYTES = 128;

export class OldIndex {
  private readonly oldBytes: number;
  private readonly positions: Float64Array;
  private readonly fingerprints: Uint32Array;
  /** Open addressing. A slot has 1 + the first anchor with some fingerprint, negated if there are others; or 0. */
  private readonly slots: Int32Array;
  private latestAnchor = -1;
  /** From a position in the new file to that in the old, at the latest anchor. */
  private shift = 0;

  /** `pieces` has the anchors of each piece of the old file. */
  constructor(pieces: readonly Uint32Array[], pieceBytes: number, oldBytes: number) {
    const anchorCount = pieces.reduce((total, { length }) => total + length / 2, 0);
    this.oldBytes = oldBytes;
    this.positions = new Float64Array(anchorCount);
    this.fingerprints = new Uint32Array(anchorCount);
    this.slots = new Int32Array(2 * anchorCount + 1);
    let anchor = 0;
    for (const [piece, anchors] of pieces.entries()) {
      for (let word = 0; word < anchors.length; word += 2, anchor++) {
        this.positions[anchor] = piece * pieceBytes + anchors[word];
        this.fingerprints[anchor] = anchors[word + 1];
        const slot = this.slotOf(anchors[word + 1]);
        this.slots[slot] = this.slots[slot] === 0 ? anchor + 1 : -Math.abs(this.slots[slot]);
      }
    }
  }

  /** In the order of the old file, and apart. Stretches must come in order. */
  rangesFor({ start, end }: Range, anchors: Uint32Array): Range[] {
    const ranges: Range[] = [];
    let copyStart = start;
    let latestPosition = start;
    for (let word = 0; word < anchors.length; word += 2) {
      const anchor = this.find(anchors, word);
      if (anchor === undefined) continue;
      const position = start + anchors[word];
      const shift = this.positions[anchor] - position;
      if (shift !== this.shift) {
        ranges.push({ start: copyStart + this.shift, end: position + this.shift });
        copyStart = latestPosition;
      }
      this.shift = shift;
      this.latestAnchor = anchor;
      latestPosition = position;
    }
    ranges.push({ start: copyStart + this.shift, end: end + this.shift });
    return joinRanges(ranges, this.oldBytes);
  }

  private slotOf(fingerprint: number): number {
    const { slots, fingerprints } = this;
    let slot = fingerprint % slots.length;
    while (slots[slot] !== 0 && fingerprints[Math.abs(slots[slot]) - 1] !== fingerprint)
      slot = (slot + 1) % slots.length;
    return slot;
  }

  private find(anchors: Uint32Array, word: number): number | undefined {
    const { fingerprints, latestAnchor } = this;
    const fingerprint = anchors[word + 1];
    for (let anchor = latestAnchor + 1; anchor <= latestAnchor + 1 + MOST_SKIPPED_ANCHORS; anchor++) {
      if (fingerprints[anchor] === fingerprint) return anchor;
    }
    const entry = this.slots[this.slotOf(fingerprint)];
    if (entry === 0) return undefined;
    const anchor = Math.abs(entry) - 1;
    for (let ahead = 1; entry < 0 && ahead <= CONFIRMING_ANCHORS; ahead++) {
      if (fingerprints[anchor + ahead] !== anchors[word + 2 * ahead + 1]) return undefined;
    }
    return anchor;
  }
}

function joinRanges(ranges: Range[], oldBytes: number): Range[] {
  const joined: Range[] = [];
  for (const range of ranges.sort((first, second) => first.start - second.start)) {
    const [start, end] = [Math.max(range.start, 0), Math.min(range.end, oldBytes)];
    if (start >= end) continue;
    const last = joined.at(-1);
    if (last && start <= last.end + JOINED_GAP_BYTES) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}
