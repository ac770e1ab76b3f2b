/** The front of a file: two counts, then the pattern table and the position table. */
import type { BitReader } from '../../bits/bit-reader.ts';
import { VarintReader } from '../../bits/varint.ts';
import { hexDigits, printable } from '../../core/byte-text.ts';
import { readBigEndian } from '../../core/bytes.ts';
import { CodecError, cutShort } from '../../core/errors.ts';
import type { BlockTrace, FieldType, PartType, Trace } from '../../structure/trace.ts';
import * as parts from './parts.ts';

export const COUNT_BYTES = 8;
const MAX_DEPTH = 64;
const MAX_SHOWN_BYTES = 128;
const OPEN = 0;

/** A code whose leaves are given from left to right by their depths. It is not canonical. */
export class CodeTable {
  readonly depths: number[] = [];
  /** A position's value, or a pattern's length. */
  readonly values: number[] = [];
  /** Where each pattern lies in the file. */
  readonly starts: number[] = [];
  /** Pairs of branches: the index of another pair, or the complement of an entry. Index 0 holds the root. */
  private readonly branches: number[] = [OPEN, OPEN];
  /** The branches that still lack a subtree, with their depths; the leftmost is last. */
  private readonly openBranches = [{ index: 0, depth: 0 }];

  get isComplete(): boolean {
    return this.openBranches.length === 0;
  }

  /** Returns false if the next free place in the tree is deeper than `depth`, or there is none. */
  addLeaf(depth: number): boolean {
    const place = this.openBranches.pop();
    if (!place || place.depth > depth) return false;
    while (place.depth < depth) {
      place.index = this.branches[place.index] = this.branches.length;
      this.branches.push(OPEN, OPEN);
      this.openBranches.push({ index: place.index + 1, depth: ++place.depth });
    }
    this.branches[place.index] = ~this.depths.length;
    this.depths.push(depth);
    return true;
  }

  /** Returns an entry. The table must be complete. */
  read(bits: BitReader): number {
    const { branches } = this;
    let branch = branches[0];
    while (branch > 0) branch = branches[branch + bits.read(1, 'a word')];
    return ~branch;
  }

  /** By entry, as binary digits from the root. */
  codes(): string[] {
    const codes: string[] = [];
    const visit = (branch: number, code: string): void => {
      if (branch < 0) codes.push(code);
      else for (const bit of [0, 1]) visit(this.branches[branch + bit], code + bit);
    };
    if (this.isComplete) visit(this.branches[0], '');
    return codes;
  }
}

export interface Segment {
  file: Uint8Array;
  wordCount: number;
  emptyWordCount: number;
  patterns: CodeTable;
  positions: CodeTable;
  wordsStart: number;
}

export function openSegment(file: Uint8Array, trace?: Trace): Segment {
  let at = 0;
  const readCount = (type: FieldType): number => {
    if (at + COUNT_BYTES > file.length)
      throw cutShort(`inside the ${type.label.toLowerCase()}`, file.length * 8);
    const value = readBigEndian(file, at, COUNT_BYTES);
    trace?.field(type, at * 8, (at + COUNT_BYTES) * 8, value);
    at += COUNT_BYTES;
    return value;
  };
  const readSizedTable = (type: PartType): CodeTable => {
    const byteCount = readCount(parts.TABLE_SIZE);
    if (byteCount > file.length - at)
      throw cutShort(`inside the ${type.label.toLowerCase()} of ${byteCount} bytes`, file.length * 8);
    const [start, end] = [at, (at += byteCount)];
    if (byteCount === 0) return new CodeTable();
    const describe = (block?: BlockTrace): CodeTable => readTable(file, start, end, type, block);
    trace?.tokens({ type, style: 'metadata', variant: 'codes', startBit: start * 8, describe });
    return describe();
  };
  trace?.open(parts.HEADER);
  const wordCount = readCount(parts.WORD_COUNT);
  const emptyWordCount = readCount(parts.EMPTY_COUNT);
  trace?.close();
  const patterns = readSizedTable(parts.PATTERN_TABLE);
  const positions = readSizedTable(parts.POSITION_TABLE);
  return { file, wordCount, emptyWordCount, patterns, positions, wordsStart: at };
}

function readTable(
  file: Uint8Array,
  start: number,
  end: number,
  type: PartType,
  trace?: BlockTrace,
): CodeTable {
  const name = `the ${type.label.toLowerCase()}`;
  const hasPatterns = type === parts.PATTERN_TABLE;
  const table = new CodeTable();
  const varints = new VarintReader(file, start);
  const overrun = (bit: number): CodecError =>
    new CodecError('corrupt', `An entry runs past the end of ${name}`, bit);
  const readNumber = (fieldType: FieldType): number => {
    const bit = varints.offset * 8;
    const value = varints.read(name);
    if (varints.offset > end) throw overrun(bit);
    trace?.field(fieldType, bit, varints.offset * 8, value);
    return value;
  };
  while (varints.offset < end) {
    const entryBit = varints.offset * 8;
    trace?.open(parts.ENTRY, { label: `${hasPatterns ? 'Pattern' : 'Position'} ${table.depths.length}` });
    const depth = readNumber(parts.DEPTH);
    if (depth > MAX_DEPTH)
      throw new CodecError(
        'corrupt',
        `A depth in ${name} is ${depth}, but the most is ${MAX_DEPTH}`,
        entryBit,
      );
    if (!table.addLeaf(depth))
      throw new CodecError(
        'corrupt',
        `The code tree of ${name} has no room for a depth of ${depth}`,
        entryBit,
      );
    const value = readNumber(hasPatterns ? parts.PATTERN_LENGTH : parts.POSITION_VALUE);
    table.values.push(value);
    if (hasPatterns) {
      const patternStart = varints.offset;
      if (value > end - patternStart) throw overrun(patternStart * 8 - 1);
      table.starts.push(patternStart);
      varints.offset += value;
      trace?.field(parts.PATTERN_BYTES, patternStart * 8, varints.offset * 8);
    }
    trace?.close({ value: hasPatterns ? showPattern(file, table, table.values.length - 1) : value });
  }
  if (!table.isComplete)
    throw new CodecError('corrupt', `The depths in ${name} leave its code tree incomplete`, end * 8 - 1);
  return table;
}

/** In quotes, with bytes that do not print as `\xNN`. */
export function showPattern(file: Uint8Array, { starts, values }: CodeTable, entry: number): string {
  let text = '';
  for (const byte of file.subarray(starts[entry], starts[entry] + Math.min(values[entry], MAX_SHOWN_BYTES))) {
    text += (byte !== 0x5c && printable(byte)) || `\\x${hexDigits(byte)}`;
  }
  return `"${text}"${values[entry] > MAX_SHOWN_BYTES ? '…' : ''}`;
}
