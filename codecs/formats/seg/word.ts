/**
 * Reads one word. Patterns and raw bytes both lie in the file, so a word is a list of pieces of the file, and can be
 * measured or compared without being built.
 */
import { BitReader } from '../../bits/bit-reader.ts';
import { CodecError, cutShort } from '../../core/errors.ts';
import { commonLength } from '../../lz/match.ts';
import type { CodeTable, Segment } from './tables.ts';

/** Erigon's patterns have 128 bytes at most. Without a bound, checking overlaps could take quadratic time. */
const MAX_OVERLAP_BYTES = 4096;

/** Hears each code as it is read. `entry` is its place in its table. */
export interface WordListener {
  position(role: 'length' | 'step' | 'terminator', entry: number, startBit: number, endBit: number): void;
  pattern(entry: number, startBit: number, endBit: number): void;
  /** The last pattern is sound: it follows `gapBytes` raw ones, and the one before covers its first `overlapBytes`. */
  placed(entry: number, gapBytes: number, overlapBytes: number): void;
  /** The codes end here, and the raw bytes start at the next byte. */
  padding(startBit: number): void;
}

export class WordParser {
  length = 0;
  /** Where the next word starts in the file. */
  end = 0;
  /** Pairs of a start in the file and a length. Raw pieces, which may be empty, come first, last and between patterns. */
  readonly pieces: number[] = [];
  private readonly segment: Segment;
  private readonly bits: BitReader;

  constructor(segment: Segment) {
    this.segment = segment;
    this.bits = new BitReader(segment.file, 0);
  }

  parse(start: number, listener?: WordListener): void {
    const { bits, pieces } = this;
    const { file, positions } = this.segment;
    const startBit = (bits.bitOffset = start * 8);
    const entry = this.readEntry(positions, 'position');
    listener?.position('length', entry, startBit, bits.bitOffset);
    this.length = positions.values[entry] - 1;
    if (this.length < 0)
      throw new CodecError('corrupt', 'A word starts with the terminator in place of its length', startBit);
    pieces.length = 0;
    const coveredEnd = this.length > 0 ? this.readCover(listener) : 0;
    pieces.push(0, this.length - coveredEnd);
    listener?.padding(bits.bitOffset);
    let rawAt = Math.ceil(bits.bitOffset / 8);
    for (let index = 0; index < pieces.length; index += 4) {
      pieces[index] = rawAt;
      rawAt += pieces[index + 1];
    }
    if (rawAt > file.length) throw cutShort(`inside a word of ${this.length} bytes`, file.length * 8);
    if (rawAt === start)
      throw new CodecError(
        'corrupt',
        'The position table has one entry, so words take no bits and never end',
        startBit,
      );
    this.end = rawAt;
  }

  /** Returns where in the word the last pattern ends. */
  private readCover(listener?: WordListener): number {
    const { bits } = this;
    const { file, patterns, positions } = this.segment;
    let start = 0;
    let coveredEnd = 0;
    let lastPatternEnd = 0;
    for (;;) {
      const stepBit = bits.bitOffset;
      const stepEntry = positions.read(bits);
      const step = positions.values[stepEntry] - 1;
      const patternBit = bits.bitOffset;
      listener?.position(step < 0 ? 'terminator' : 'step', stepEntry, stepBit, patternBit);
      if (step < 0) return coveredEnd;
      const entry = this.readEntry(patterns, 'pattern');
      listener?.pattern(entry, patternBit, bits.bitOffset);
      start += step;
      const end = start + patterns.values[entry];
      if (end > this.length || end <= coveredEnd) {
        const bound =
          end > this.length ? `its word has ${this.length} bytes` : `those before it reach ${coveredEnd}`;
        throw new CodecError('corrupt', `A pattern ends at ${end}, but ${bound}`, stepBit);
      }
      const overlapBytes = Math.max(0, coveredEnd - start);
      if (overlapBytes > MAX_OVERLAP_BYTES) {
        throw new CodecError(
          'limit',
          `Two patterns overlap by ${overlapBytes} bytes, but the most is ${MAX_OVERLAP_BYTES}`,
          stepBit,
        );
      }
      const source = patterns.starts[entry];
      if (commonLength(file, lastPatternEnd - overlapBytes, file, source, overlapBytes) < overlapBytes) {
        throw new CodecError(
          'corrupt',
          `The pattern at ${start} differs from the one before where they overlap`,
          stepBit,
        );
      }
      const gapBytes = Math.max(0, start - coveredEnd);
      this.pieces.push(0, gapBytes, source + overlapBytes, end - start - overlapBytes);
      listener?.placed(entry, gapBytes, overlapBytes);
      coveredEnd = end;
      lastPatternEnd = source + patterns.values[entry];
    }
  }

  private readEntry(table: CodeTable, name: string): number {
    if (table.isComplete) return table.read(this.bits);
    throw new CodecError(
      'corrupt',
      `A word needs a ${name}, but the ${name} table is empty`,
      this.bits.bitOffset,
    );
  }
}
