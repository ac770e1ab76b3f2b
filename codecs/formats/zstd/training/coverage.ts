/**
 * Chooses a dictionary's content by coverage. Every short string, or gram, is worth the number of samples that hold
 * it, and a segment is worth the sum of its distinct grams. The corpus is cut into stretches, and each in turn gives
 * its best segment, found with a sliding window. The grams of a chosen segment are then worth nothing, so later
 * segments cover something new. The best segments go last, where offsets to them are shortest.
 */
import type { Corpus } from './corpus.ts';
import { hashAt, viewOf } from './hash.ts';

const GRAM_HASH_BITS = 20;
/** Stands at the positions whose gram would run into the next sample. It is never worth anything. */
const NO_GRAM = 1 << GRAM_HASH_BITS;
/** Each stretch gives about this many segments. More rounds choose better, and each is a pass over the corpus. */
const ROUNDS = 2;
/** Bounds the time on samples that differ in a few scattered bytes, where every segment is tiny. */
const MOST_ROUNDS = 16;
const LEAST_SEGMENTS_PER_STRETCH = 8;

interface Segment {
  /** The positions of its grams, the end excluded. */
  start: number;
  end: number;
  worth: number;
}

export class Coverage {
  private readonly bytes: Uint8Array;
  private readonly gramBytes: number;
  /** By position. */
  private readonly grams: Uint32Array;
  /** By gram: how many samples hold it, its worth in the current selection, and its count in the window. */
  private readonly sampleCounts = new Uint32Array(NO_GRAM + 1);
  private readonly worths = new Uint32Array(NO_GRAM + 1);
  private readonly windowCounts = new Uint16Array(NO_GRAM + 1);

  constructor({ bytes, ends }: Corpus, gramBytes: number) {
    this.bytes = bytes;
    this.gramBytes = gramBytes;
    this.grams = new Uint32Array(bytes.length).fill(NO_GRAM);
    const view = viewOf(bytes);
    const lastSeenEnds = this.worths; // Free until the first selection.
    let start = 0;
    for (const end of ends) {
      for (let position = start; position + gramBytes <= end; position++) {
        const gram = hashAt(view, position, gramBytes, GRAM_HASH_BITS);
        this.grams[position] = gram;
        if (lastSeenEnds[gram] !== end) this.sampleCounts[gram]++;
        lastSeenEnds[gram] = end;
      }
      start = end;
    }
  }

  /** Up to `contentBytes`, in segments of up to `segmentBytes`. It is shorter if the corpus has no more to give. */
  select(contentBytes: number, segmentBytes: number): Uint8Array {
    const { grams, gramBytes, worths } = this;
    worths.set(this.sampleCounts);
    const mostStretches =
      Math.min(contentBytes / ROUNDS, grams.length / LEAST_SEGMENTS_PER_STRETCH) / segmentBytes;
    const stretchCount = Math.max(1, Math.floor(mostStretches));
    const boundary = (stretch: number): number => Math.floor((stretch * grams.length) / stretchCount);
    const chosen: Segment[] = [];
    let chosenBytes = 0;
    for (let turn = 0, barrenTurns = 0; chosenBytes < contentBytes && barrenTurns < stretchCount; turn++) {
      if (turn === MOST_ROUNDS * stretchCount) break;
      const stretch = turn % stretchCount;
      const segment = this.bestSegment(
        boundary(stretch),
        boundary(stretch + 1),
        segmentBytes - gramBytes + 1,
      );
      barrenTurns = segment.worth === 0 ? barrenTurns + 1 : 0;
      if (segment.worth === 0) continue;
      for (let position = segment.start; position < segment.end; position++) worths[grams[position]] = 0;
      chosen.push(segment);
      chosenBytes += segment.end - segment.start + gramBytes - 1;
    }
    const content = new Uint8Array(chosenBytes);
    let offset = chosenBytes;
    for (const { start, end } of chosen.sort((first, second) => second.worth - first.worth)) {
      const piece = this.bytes.subarray(start, end + gramBytes - 1);
      content.set(piece, (offset -= piece.length));
    }
    return content.subarray(-contentBytes);
  }

  private bestSegment(start: number, end: number, windowGrams: number): Segment {
    const { grams, worths, windowCounts } = this;
    let [worth, bestWorth, bestEnd] = [0, 0, start];
    for (let position = start; position < end; position++) {
      const entering = grams[position];
      if (windowCounts[entering]++ === 0) worth += worths[entering];
      if (position - windowGrams >= start) {
        const leaving = grams[position - windowGrams];
        if (--windowCounts[leaving] === 0) worth -= worths[leaving];
      }
      if (worth > bestWorth) {
        bestWorth = worth;
        bestEnd = position + 1;
      }
    }
    for (let position = Math.max(start, end - windowGrams); position < end; position++) {
      windowCounts[grams[position]] = 0;
    }
    let bestStart = Math.max(start, bestEnd - windowGrams);
    while (bestStart < bestEnd && worths[grams[bestStart]] === 0) bestStart++;
    return { start: bestStart, end: bestEnd, worth: bestWorth };
  }
}
