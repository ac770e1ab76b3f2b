import { MIN_MATCH_BYTES } from './kernels/layout.ts';

/** Ready-made matches, in order, handed out block by block. */
export abstract class MatchCursor {
  /** Among the matches handed out so far. */
  largestOffset = 0;
  /** Where the last match that copies from a dictionary ends. The window must hold all before it, RFC 8878 §5. */
  dictionaryUseEnd = 0;
  /** What is left of the current match, as positions in the data. */
  protected matchStart = 0;
  protected matchEnd = 0;
  protected offset = 0;

  /**
   * Fills a sequence store with the matches before `blockEnd`, adding `bias` to their positions, and returns how many
   * words that took. A match that crosses the end is cut there, and a piece too short for zstd is left as literals.
   */
  fillStore(store: Uint32Array, blockEnd: number, bias: number): number {
    let words = 0;
    while (this.matchStart < blockEnd) {
      if (this.matchStart === this.matchEnd) {
        if (!this.advance()) break;
        continue;
      }
      const end = Math.min(this.matchEnd, blockEnd);
      if (end - this.matchStart >= MIN_MATCH_BYTES) {
        store[words++] = this.matchStart + bias;
        store[words++] = end - this.matchStart;
        store[words++] = this.offset;
        this.largestOffset = Math.max(this.largestOffset, this.offset);
      }
      this.matchStart = end;
    }
    return words;
  }

  /** After the last block: refuses any sequence that still asks for bytes. */
  finish(): void {
    while (this.advance());
  }

  /** Makes the next match the current one, or returns false if there is none. */
  protected abstract advance(): boolean;
}
