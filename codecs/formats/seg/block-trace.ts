/** Tells Inspect about records. A pattern is a match into a dictionary made of all patterns, in the table's order. */
import { concatBytes } from '../../core/bytes.ts';
import { count } from '../../core/errors.ts';
import { BYTE_PADDING } from '../../structure/common-parts.ts';
import { describeUpToFault } from '../../structure/stretches.ts';
import type { HuffmanTable, ListTable } from '../../structure/tables.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import * as parts from './parts.ts';
import { showPattern, type Segment } from './tables.ts';
import { WordParser, type WordListener } from './word.ts';

/** A Huffman table holds its codes as 32-bit numbers. */
const MAX_TABULATED_DEPTH = 31;

/** What all descriptions of one file share. */
export class SegmentView {
  readonly segment: Segment;
  readonly dictionary: Uint8Array;
  /** By pattern: the bytes from its start to the end of the dictionary. */
  readonly distances: number[];
  readonly patternTable: ListTable | undefined;
  readonly positionTable: HuffmanTable | undefined;
  private readonly patternTexts: string[] = [];
  private uses: number[] | undefined;

  constructor(segment: Segment) {
    const { file, patterns, positions } = segment;
    this.segment = segment;
    this.dictionary = concatBytes(
      patterns.starts.map((start, entry) => file.subarray(start, start + patterns.values[entry])),
    );
    let restBytes = this.dictionary.length;
    this.distances = patterns.values.map((length) => (restBytes -= length) + length);
    const codes = patterns.codes();
    if (codes.length > 0) {
      this.patternTable = {
        type: 'list',
        title: 'Pattern dictionary',
        note: 'Each pattern with its code, and how often the records of the whole file use it.',
        columns: ['Pattern', 'Bytes', 'Code', 'Uses in file'],
        rowCount: () => codes.length,
        row: (entry) => [
          this.textOf(entry),
          patterns.values[entry],
          codes[entry] || '(no bits)',
          (this.uses ??= this.countUses())[entry],
        ],
      };
    }
    if (positions.depths.length > 1 && positions.depths.every((depth) => depth <= MAX_TABULATED_DEPTH)) {
      this.positionTable = {
        type: 'huffman',
        title: 'Position code',
        note: 'Word lengths, steps between patterns and the terminator share this code.',
        lengths: positions.depths,
        codes: positions.codes().map((code) => parseInt(code, 2)),
        symbolName: (entry) =>
          positions.values[entry] === 0 ? 'terminator' : String(positions.values[entry] - 1),
      };
    }
  }

  textOf(entry: number): string {
    return (this.patternTexts[entry] ??= showPattern(this.segment.file, this.segment.patterns, entry));
  }

  private countUses(): number[] {
    const { file, patterns, wordsStart } = this.segment;
    const uses = patterns.values.map(() => 0);
    const ignore = (): void => {};
    const counter: WordListener = {
      position: ignore,
      pattern: ignore,
      padding: ignore,
      placed: (entry) => uses[entry]++,
    };
    describeUpToFault((word) => {
      for (let at = wordsStart; at < file.length; at = word.end) word.parse(at, counter);
    }, new WordParser(this.segment));
    return uses;
  }
}

export class RecordDescriber implements WordListener {
  private readonly view: SegmentView;
  private readonly trace: BlockTrace;
  private readonly patternHandle: number;
  private readonly positionHandle: number | undefined;
  /** How far the output has been accounted for. */
  private outputBytes = 0;

  constructor(view: SegmentView, trace: BlockTrace) {
    this.view = view;
    this.trace = trace;
    this.patternHandle = view.patternTable ? trace.table(view.patternTable) : 0;
    this.positionHandle = view.positionTable && trace.table(view.positionTable);
  }

  /** Reads a word with `word`, and reports it. */
  describe(word: WordParser, start: number, index: number): void {
    const { trace } = this;
    const { pieces } = word;
    trace.open(parts.RECORD, { label: `Record ${index}` });
    word.parse(start, this);
    for (let piece = 0; piece < pieces.length; piece += 4) {
      const [rawStart, rawBytes] = [pieces[piece], pieces[piece + 1]];
      if (piece + 2 === pieces.length) trace.openSequence(parts.TAIL);
      if (rawBytes > 0) trace.literals(parts.RAW_BYTES, rawStart * 8, (rawStart + rawBytes) * 8, rawBytes);
    }
    trace.literals(parts.RAW_BYTES, word.end * 8, word.end * 8, 1);
    this.outputBytes += pieces[pieces.length - 1] + 1;
    trace.close({ value: `${count(word.length, 'byte')}, ${count(pieces.length >> 2, 'pattern')}` });
  }

  position(role: 'length' | 'step' | 'terminator', entry: number, startBit: number, endBit: number): void {
    const { trace, positionHandle } = this;
    const link = positionHandle === undefined ? undefined : positionHandle + entry;
    if (role === 'terminator') return trace.field(parts.TERMINATOR, startBit, endBit, undefined, link);
    if (role === 'step') trace.openSequence(parts.PATTERN_USE);
    trace.field(
      role === 'step' ? parts.STEP : parts.WORD_LENGTH,
      startBit,
      endBit,
      this.view.segment.positions.values[entry] - 1,
      link,
    );
  }

  pattern(entry: number, startBit: number, endBit: number): void {
    this.trace.field(parts.PATTERN_CODE, startBit, endBit, entry, this.patternHandle + entry);
    this.trace.annotate({ value: this.view.textOf(entry) });
  }

  placed(entry: number, gapBytes: number, overlapBytes: number): void {
    const addedBytes = this.view.segment.patterns.values[entry] - overlapBytes;
    const distance = this.outputBytes + gapBytes + this.view.distances[entry] - overlapBytes;
    this.trace.closeSequence(addedBytes, distance, 0, gapBytes);
    this.outputBytes += gapBytes + addedBytes;
  }

  padding(startBit: number): void {
    if (startBit % 8 > 0) this.trace.field(BYTE_PADDING, startBit, Math.ceil(startBit / 8) * 8);
  }
}
