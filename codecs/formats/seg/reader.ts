import type { OutputBytes } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { allocateBytes, WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import { badOption, bytesArgument } from '../../core/options.ts';
import { commonLength } from '../../lz/match.ts';
import { openSegment, type Segment } from './tables.ts';
import { WordParser } from './word.ts';

/** A cursor over the words of a file, which must not change meanwhile. Each call reads only the word at the cursor. */
export class SegReader {
  /** As the header gives them. */
  readonly wordCount: number;
  readonly emptyWordCount: number;
  readonly #segment: Segment;
  readonly #word: WordParser;
  #offset = 0;

  constructor(file: Uint8Array) {
    const bytes = bytesArgument('file', file);
    if (bytes.length > WHOLE_INPUT_LIMITS.decode) {
      throw new CodecError(
        'limit',
        `The file has ${bytes.length} bytes, but the most is ${WHOLE_INPUT_LIMITS.decode}`,
      );
    }
    this.#segment = openSegment(bytes);
    this.#word = new WordParser(this.#segment);
    this.wordCount = this.#segment.wordCount;
    this.emptyWordCount = this.#segment.emptyWordCount;
  }

  /** The cursor, in bytes from the first word. */
  get offset(): number {
    return this.#offset;
  }

  get hasNext(): boolean {
    return this.#offset < this.#endOffset;
  }

  /** Jumps to a value that `offset` has had. Nothing in the file marks where words start, so no other can be told from it. */
  seek(offset: number): void {
    if (!Number.isInteger(offset) || offset < 0 || offset > this.#endOffset) {
      throw badOption('offset', offset, `a whole number from 0 to ${this.#endOffset}`);
    }
    this.#offset = offset;
  }

  /** Returns the word and moves past it. */
  next(): OutputBytes {
    const { length, pieces } = this.#parse();
    const bytes = allocateBytes(length);
    for (let index = 0, at = 0; index < pieces.length; at += pieces[index + 1], index += 2) {
      bytes.set(this.#segment.file.subarray(pieces[index], pieces[index] + pieces[index + 1]), at);
    }
    this.#advance();
    return bytes;
  }

  /** Returns the word's length and moves past it. */
  skip(): number {
    const { length } = this.#parse();
    this.#advance();
    return length;
  }

  /** Whether the word equals `bytes`. It moves past the word only if so. */
  match(bytes: Uint8Array): boolean {
    const isEqual = this.compare(bytes) === 0;
    if (isEqual) this.#advance();
    return isEqual;
  }

  /** Whether the word starts with `prefix`. It does not move. */
  matchPrefix(prefix: Uint8Array): boolean {
    return this.comparePrefix(prefix) === 0;
  }

  /** 0 if the word starts with `prefix`; otherwise -1 or 1 as it sorts before or after all words that do. It does not move. */
  comparePrefix(prefix: Uint8Array): number {
    return Math.sign(
      this.#compareStart(bytesArgument('prefix', prefix)) || Math.min(0, this.#word.length - prefix.length),
    );
  }

  /** -1, 0 or 1 as the word sorts before, with or after `bytes`, bytewise. It does not move. */
  compare(bytes: Uint8Array): number {
    return Math.sign(this.#compareStart(bytesArgument('bytes', bytes)) || this.#word.length - bytes.length);
  }

  /** Copies of the file's patterns, in the order of its table. */
  patterns(): Uint8Array<ArrayBuffer>[] {
    const { file, patterns } = this.#segment;
    return patterns.starts.map((start, entry) => file.slice(start, start + patterns.values[entry]));
  }

  get #endOffset(): number {
    return this.#segment.file.length - this.#segment.wordsStart;
  }

  /** The first difference between the word and `bytes` over the length of the shorter, or 0. */
  #compareStart(bytes: Uint8Array): number {
    const { file } = this.#segment;
    const { pieces } = this.#parse();
    for (let index = 0, at = 0; index < pieces.length && at < bytes.length; index += 2) {
      const byteCount = Math.min(pieces[index + 1], bytes.length - at);
      const agreed = commonLength(file, pieces[index], bytes, at, byteCount);
      if (agreed < byteCount) return file[pieces[index] + agreed] - bytes[at + agreed];
      at += byteCount;
    }
    return 0;
  }

  #parse(): WordParser {
    if (!this.hasNext) {
      throw new CodecError(
        'truncated',
        `There is no word at offset ${this.#offset}, where the file ends`,
        this.#segment.file.length * 8,
      );
    }
    this.#word.parse(this.#segment.wordsStart + this.#offset);
    return this.#word;
  }

  #advance(): void {
    this.#offset = this.#word.end - this.#segment.wordsStart;
  }
}
