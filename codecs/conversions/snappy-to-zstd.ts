/** Converts Snappy to zstd with no search: each copy becomes a match, and zstd adds its entropy coding. */
import type { Coding } from '../core/coding.ts';
import type { Input } from '../core/input.ts';
import { MiB, outputLimitError } from '../core/limits.ts';
import type { Settings } from '../core/options.ts';
import { BlockDecoder } from '../formats/snappy/block-decoder.ts';
import { MAX_CHUNK_CONTENT_BYTES } from '../formats/snappy/constants.ts';
import { readRawBlock } from '../formats/snappy/decode-raw.ts';
import { readChunks } from '../formats/snappy/decode.ts';
import { RECORD_WORDS } from '../formats/snappy/kernels/layout.ts';
import { encodeMatches } from '../formats/zstd/encoder/from-sequences.ts';
import { MIN_MATCH_BYTES } from '../formats/zstd/encoder/kernels/layout.ts';
import { MatchCursor } from '../formats/zstd/encoder/match-cursor.ts';

/** Chunks never refer to each other, so a stream can be cut into frames at the cost of their headers alone. */
const FRAME_CONTENT_BYTES = MiB;
const MATCH_WORDS = 3;

/** The matches of one frame. They need no checking, since they made the content. */
class MatchList extends MatchCursor {
  private words = new Uint32Array(1024 * MATCH_WORDS);
  private wordCount = 0;
  private nextWord = 0;
  private matchedUpTo = 0;

  /** Adds the copies of a block whose content starts at `start` in the frame. */
  addCopies(records: Uint32Array, start: number): void {
    this.reserve(this.wordCount + (records.length / RECORD_WORDS) * MATCH_WORDS);
    const { words } = this;
    let { wordCount, matchedUpTo } = this;
    for (let word = 0, position = start; word < records.length; word += RECORD_WORDS) {
      const length = records[word + 1];
      const offset = records[word + 2];
      if (position === matchedUpTo && wordCount > 0 && offset === words[wordCount - 1]) {
        // Snappy cuts a long match into copies of 64 bytes.
        words[wordCount - 2] += length;
        matchedUpTo += length;
      } else if (offset > 0 && length >= MIN_MATCH_BYTES) {
        words[wordCount++] = position - matchedUpTo;
        words[wordCount++] = length;
        words[wordCount++] = offset;
        matchedUpTo = position + length;
      }
      position += length;
    }
    this.wordCount = wordCount;
    this.matchedUpTo = matchedUpTo;
  }

  clear(): void {
    this.wordCount = this.nextWord = this.matchedUpTo = 0;
    this.matchStart = this.matchEnd = this.largestOffset = 0;
  }

  protected advance(): boolean {
    const { words, nextWord } = this;
    if (nextWord === this.wordCount) return false;
    this.matchStart = this.matchEnd + words[nextWord];
    this.matchEnd = this.matchStart + words[nextWord + 1];
    this.offset = words[nextWord + 2];
    this.nextWord += MATCH_WORDS;
    return true;
  }

  private reserve(wordCount: number): void {
    if (wordCount <= this.words.length) return;
    const grown = new Uint32Array(Math.max(wordCount, 2 * this.words.length));
    grown.set(this.words.subarray(0, this.wordCount));
    this.words = grown;
  }
}

export function* convertStream(input: Input, settings: Settings): Coding {
  const { maxOutputSize = Infinity } = settings;
  const matches = new MatchList();
  const frame = new Uint8Array(FRAME_CONTENT_BYTES + MAX_CHUNK_CONTENT_BYTES);
  let frameBytes = 0;
  let totalBytes = 0;
  yield* readChunks(input, settings, undefined, function* (content, records) {
    totalBytes += content.length;
    if (totalBytes > maxOutputSize) throw outputLimitError(maxOutputSize, input.bitOffset);
    if (frameBytes >= FRAME_CONTENT_BYTES) {
      yield encodeMatches(frame.subarray(0, frameBytes), matches);
      matches.clear();
      frameBytes = 0;
    }
    if (records) matches.addCopies(records, frameBytes);
    frame.set(content, frameBytes);
    frameBytes += content.length;
  });
  yield encodeMatches(frame.subarray(0, frameBytes), matches);
}

export function* convertBlock(input: Input, settings: Settings): Coding {
  const { offset } = input;
  const block = yield* readRawBlock(input, settings);
  const decoder = new BlockDecoder();
  try {
    const { content, records, fault } = decoder.decode(block, { offset, recordsElements: true });
    if (fault) throw fault;
    const matches = new MatchList();
    matches.addCopies(records, 0);
    yield encodeMatches(content, matches);
  } finally {
    decoder.release();
  }
}
