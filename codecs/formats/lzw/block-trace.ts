/** Tells the inspector about codes. A dictionary code is a match whose source is where its entry was first output. */
import { BYTE_PADDING } from '../../structure/common-parts.ts';
import type { BlockTrace, FieldType } from '../../structure/trace.ts';
import { CodeReader, type CodeListener } from './code-reader.ts';
import type { Dialect } from './dialect.ts';
import { DictionaryTable } from './table-views.ts';
import { codeParts, widened, type CodeParts } from './parts.ts';

export function traceCodes(trace: BlockTrace, dialect: Dialect, codes: Uint8Array, startBit: number): void {
  const fileEndBit = startBit + codes.length * 8;
  const tracer = new CodeTracer(trace, dialect, fileEndBit);
  const reader = new CodeReader(dialect, startBit, tracer);
  reader.read(codes);
  if (reader.fault) throw reader.fault;
  const { bitOffset, hasEnded } = reader;
  const endBit = startBit + reader.usedBytes * 8;
  if (bitOffset >= endBit || !(hasEnded || dialect.isGrouped)) return;
  tracer.control(endBit - bitOffset < 8 ? BYTE_PADDING : tracer.parts.partialCode, bitOffset, endBit);
}

class CodeTracer implements CodeListener {
  readonly parts: CodeParts;
  private readonly trace: BlockTrace;
  private readonly dialect: Dialect;
  private readonly fileEndBit: number;
  /** Made with its first entry, so that clears in a row leave no empty tables. */
  private dictionary: DictionaryTable | undefined;
  private dictionaryHandle = 0;
  private readonly events: (string | number)[][] = [];
  private clearCount = 0;
  private width: number;
  private outputBytes = 0;
  private previousStart = 0;

  constructor(trace: BlockTrace, dialect: Dialect, fileEndBit: number) {
    this.trace = trace;
    this.dialect = dialect;
    this.fileEndBit = fileEndBit;
    this.parts = codeParts(dialect);
    this.width = dialect.literalWidth + 1;
    trace.table({
      type: 'list',
      title: 'Width changes and clears',
      note: 'Codes widen by a bit when the dictionary outgrows them, and a clear starts both again.',
      columns: ['Event', 'New width in bits', 'At bit', 'At output byte'],
      rowCount: () => this.events.length,
      row: (index) => this.events[index],
    });
  }

  define(prefix: number, lastByte: number): void {
    if (!this.dictionary) {
      this.dictionary = new DictionaryTable(this.dialect.firstEntry, this.clearCount);
      this.dictionaryHandle = this.trace.table(this.dictionary);
    }
    this.dictionary.add(prefix, lastByte, this.previousStart);
  }

  code(code: number, startBit: number, width: number, byteCount: number): void {
    const { trace, dialect, dictionary, outputBytes } = this;
    const endBit = startBit + width;
    let type = this.typeOf(code);
    if (width > this.width) {
      type = widened(type, width);
      this.changeWidth('Wider codes', width, startBit);
    }
    if (byteCount === 0) {
      this.control(type, startBit, endBit, code);
      if (code !== dialect.clearCode) return;
      this.dictionary = undefined;
      return this.changeWidth(`Clear ${++this.clearCount}`, dialect.literalWidth + 1, startBit);
    }
    trace.openSequence(this.parts.sequence);
    if (dictionary && code >= dialect.firstEntry) {
      const row = code - dialect.firstEntry;
      trace.field(type, startBit, endBit, code, this.dictionaryHandle + row);
      trace.closeSequence(byteCount, outputBytes - dictionary.outputStartOf(row));
    } else {
      trace.literals(type, startBit, endBit, 1, code);
    }
    this.previousStart = outputBytes;
    this.outputBytes += byteCount;
  }

  skip(startBit: number, bitCount: number): void {
    const endBit = Math.min(startBit + bitCount, this.fileEndBit);
    if (endBit > startBit) this.control(this.parts.groupPadding, startBit, endBit);
  }

  /** The part around the field ends any open sequence, so that literals are not charged for it. */
  control(type: FieldType, startBit: number, endBit: number, code?: number): void {
    this.trace.open(this.parts.control, { label: type.label });
    this.trace.field(type, startBit, endBit, code);
    this.trace.close();
  }

  private typeOf(code: number): FieldType {
    const { parts, dialect } = this;
    if (code >= dialect.firstEntry) return parts.entry;
    if (code === dialect.clearCode) return parts.clear;
    return code === dialect.endCode ? parts.end : parts.literal;
  }

  private changeWidth(event: string, width: number, bit: number): void {
    this.width = width;
    this.events.push([event, width, bit, this.outputBytes]);
  }
}
