/**
 * Finds the substrings that repeat in a sample of the words. In the sorted suffixes of the sample, each run of
 * neighbours that share a prefix is one such substring, and the run's length is how often it occurs. A substring that
 * always follows the same byte is left out, since a longer one does all that it can.
 */
import { MiB } from '../../core/limits.ts';
import { seededRandom } from '../../core/random.ts';
import { rankSuffixes, sortSuffixes } from '../../lz/suffix-array.ts';
import { PIECE_BYTES, type Words } from './words.ts';

const MIN_PATTERN_BYTES = 5;
const MAX_PATTERN_BYTES = 128;
const MOST_CANDIDATES = 65_536;
const MOST_CANDIDATE_BYTES = MiB;
const SAMPLE_BYTES = 2 * MiB;
/** Stands between the words of the sample, and matches nothing. */
const SEPARATOR = 256;

export interface Sample {
  /** Pieces of the words, as pairs of a start and an end. */
  pieces: number[];
  /** The bytes of all words for each byte of the sample. */
  scale: number;
}

export interface Pattern {
  bytes: Uint8Array;
  /** In the sample: at first its occurrences, and after a cover its uses. */
  uses: number;
}

/** All the words that may use patterns, or if there are many, an even and repeatable choice of them. */
export function sampleWords(words: Words): Sample {
  const forEachPiece = (visit: (start: number, end: number) => void): void =>
    words.forEach((start, end, mayUsePatterns) => {
      for (let at = start; mayUsePatterns && at + MIN_PATTERN_BYTES <= end; at += PIECE_BYTES)
        visit(at, Math.min(end, at + PIECE_BYTES));
    });
  let totalBytes = 0;
  forEachPiece((start, end) => (totalBytes += end - start));
  const scale = Math.max(1, totalBytes / SAMPLE_BYTES);
  const random = seededRandom(1);
  const pieces: number[] = [];
  forEachPiece((start, end) => random() * scale < 1 && pieces.push(start, end));
  return { pieces, scale };
}

/** The best-scoring substrings. A score is the length times the occurrences, scaled up from the sample. */
export function minePatterns(bytes: Uint8Array, { pieces, scale }: Sample, minScore: number): Pattern[] {
  const text = joinPieces(bytes, pieces);
  const order = sortSuffixes(text, SEPARATOR + 1);
  const shared = sharedPrefixLengths(text, order);
  const found: { start: number; length: number; uses: number }[] = [];
  const runs = [{ length: 0, firstRank: 0 }];
  /** The last rank whose suffix follows another byte than the suffix ranked before it. */
  let lastChange = 0;
  for (let rank = 1; rank <= order.length; rank++) {
    const sharedLength = rank < order.length && shared[rank] >= MIN_PATTERN_BYTES ? shared[rank] : 0;
    let firstRank = rank - 1;
    while (runs[runs.length - 1].length > sharedLength) {
      const run = runs.pop()!;
      firstRank = run.firstRank;
      const uses = rank - firstRank;
      const isWorthKeeping = lastChange > firstRank || run.length === MAX_PATTERN_BYTES;
      if (isWorthKeeping && run.length * uses * scale >= minScore)
        found.push({ start: order[firstRank], length: run.length, uses });
    }
    if (runs[runs.length - 1].length < sharedLength) runs.push({ length: sharedLength, firstRank });
    if (sharedLength === 0) continue;
    const before = text[order[rank] - 1];
    if (before === SEPARATOR || before !== text[order[rank - 1] - 1]) lastChange = rank;
  }
  found.sort((first, second) => second.length * second.uses - first.length * first.uses);
  let roomBytes = MOST_CANDIDATE_BYTES;
  return found
    .slice(0, MOST_CANDIDATES)
    .filter(({ length }) => (roomBytes -= length) >= 0)
    .map(({ start, length, uses }) => ({
      bytes: new Uint8Array(text.subarray(start, start + length)),
      uses,
    }));
}

/** With a separator before and after each. */
function joinPieces(bytes: Uint8Array, pieces: number[]): Int32Array {
  let length = 1;
  for (let index = 0; index < pieces.length; index += 2) length += pieces[index + 1] - pieces[index] + 1;
  const text = new Int32Array(length).fill(SEPARATOR);
  for (let index = 0, at = 1; index < pieces.length; index += 2, at++) {
    for (let source = pieces[index]; source < pieces[index + 1]; source++) text[at++] = bytes[source];
  }
  return text;
}

/** By rank: the bytes shared with the suffix before. In text order each is at least the last less 1 (Kasai et al.). */
function sharedPrefixLengths(text: Int32Array, order: Int32Array): Uint8Array {
  const ranks = rankSuffixes(order);
  const shared = new Uint8Array(text.length);
  for (let at = 0, length = 0; at < text.length; at++, length = Math.max(0, length - 1)) {
    if (ranks[at] === 0) continue;
    const other = order[ranks[at] - 1];
    while (
      length < MAX_PATTERN_BYTES &&
      text[at + length] !== SEPARATOR &&
      text[at + length] === text[other + length]
    )
      length++;
    shared[ranks[at]] = length;
  }
  return shared;
}
