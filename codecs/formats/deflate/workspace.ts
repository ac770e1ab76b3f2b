/** A kernel instance, with its constant tables filled in. Its memory has a fixed size, so views of it stay valid. */
import type { Kernel } from '../../core/kernel.ts';
import {
  CODE_LENGTH_ORDER,
  END_OF_BLOCK_SYMBOL,
  FIXED_DISTANCE_LENGTHS,
  FIXED_LITERAL_LENGTHS,
  LITERAL_SYMBOL_COUNT,
  type Range,
} from './alphabets.ts';
import type { Dialect } from './dialects.ts';
import { kernels, type Exports } from './kernels/compiled/decoder.ts';
import * as layout from './kernels/layout.ts';

export const codeBitsOf = (entry: number): number => (entry >>> layout.CODE_BITS_SHIFT) & 15;
export const totalBitsOf = (entry: number): number => entry & 0xff;
export const valueOf = (entry: number): number => entry >>> layout.VALUE_SHIFT;

const entryOf = (value: number, flagsOrExtraBits: number): number =>
  (value << layout.VALUE_SHIFT) | flagsOrExtraBits;
const rangeEntry = ({ base, extraBits }: Range): number => entryOf(base, extraBits);
const lengthEntry = (range: Range): number =>
  rangeEntry(range) | (range.extraBits === 16 ? layout.IS_LONG_LENGTH : 0);
const literalEntries = (count: number): number[] =>
  Array.from({ length: count }, (_, symbol) => entryOf(symbol, layout.IS_LITERAL));
const reservedEntries = (first: number): number[] =>
  [first, first + 1].map((symbol) => entryOf(symbol, layout.IS_INVALID));

const workspaces = new WeakMap<Kernel<Exports>, Workspace>();

export class Workspace {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  /** Indexed by address / 4. */
  readonly words: Int32Array;
  readonly codeLengths: Uint8Array;
  private readonly kernel: Kernel<Exports>;
  private holdsFixedTables = false;
  private dialect: Dialect | undefined;

  static acquire(dialect: Dialect): Workspace {
    const kernel = kernels.acquire();
    const workspace = workspaces.get(kernel) ?? new Workspace(kernel);
    if (workspace.dialect !== dialect) workspace.setDialect(dialect);
    return workspace;
  }

  private constructor(kernel: Kernel<Exports>) {
    kernel.reserve(layout.MEMORY_END);
    kernel.exports.prepare();
    workspaces.set(kernel, this);
    this.kernel = kernel;
    this.exports = kernel.exports;
    this.bytes = kernel.bytes;
    this.words = new Int32Array(kernel.bytes.buffer);
    this.codeLengths = this.bytes.subarray(layout.CODE_LENGTHS, layout.LITERAL_SYMBOLS);
    this.words.set(literalEntries(CODE_LENGTH_ORDER.length), layout.CODE_LENGTH_SYMBOLS / 4);
  }

  private setDialect(dialect: Dialect): void {
    const literals = [
      ...literalEntries(END_OF_BLOCK_SYMBOL),
      entryOf(END_OF_BLOCK_SYMBOL, layout.IS_END_OF_BLOCK),
      ...dialect.lengths.map(lengthEntry),
      ...reservedEntries(LITERAL_SYMBOL_COUNT),
    ];
    const distances = [...dialect.distances.map(rangeEntry), ...reservedEntries(dialect.distances.length)];
    this.words.set(literals, layout.LITERAL_SYMBOLS / 4);
    this.words.set(distances.slice(0, FIXED_DISTANCE_LENGTHS.length), layout.DISTANCE_SYMBOLS / 4);
    this.dialect = dialect;
    this.holdsFixedTables = false;
  }

  release(): void {
    kernels.release(this.kernel);
  }

  /** The address of the next byte of output. */
  get output(): number {
    return this.words[layout.OUTPUT_ADDRESS / 4];
  }

  set output(address: number) {
    this.words[layout.OUTPUT_ADDRESS / 4] = address;
  }

  /** Each of these reads `codeLengths`, and returns the unused code space as the kernel's `buildTable` does. */
  buildCodeLengthTable(): number {
    const { CODE_LENGTH_TABLE: table, CODE_LENGTH_INDEX_BITS: bits, CODE_LENGTH_SYMBOLS: symbols } = layout;
    return this.exports.buildTable(table, bits, symbols, layout.CODE_LENGTHS, CODE_LENGTH_ORDER.length);
  }

  buildLiteralTable(literalCount: number): number {
    const { LITERAL_TABLE: table, LITERAL_INDEX_BITS: bits, LITERAL_SYMBOLS: symbols } = layout;
    this.holdsFixedTables = false;
    return this.exports.buildTable(table, bits, symbols, layout.CODE_LENGTHS, literalCount);
  }

  buildDistanceTable(literalCount: number, distanceCount: number): number {
    const { DISTANCE_TABLE: table, DISTANCE_INDEX_BITS: bits, DISTANCE_SYMBOLS: symbols } = layout;
    this.holdsFixedTables = false;
    return this.exports.buildTable(table, bits, symbols, layout.CODE_LENGTHS + literalCount, distanceCount);
  }

  buildFixedTables(): void {
    if (this.holdsFixedTables) return;
    this.codeLengths.set(FIXED_LITERAL_LENGTHS);
    this.codeLengths.set(FIXED_DISTANCE_LENGTHS, FIXED_LITERAL_LENGTHS.length);
    this.buildLiteralTable(FIXED_LITERAL_LENGTHS.length);
    this.buildDistanceTable(FIXED_LITERAL_LENGTHS.length, FIXED_DISTANCE_LENGTHS.length);
    this.holdsFixedTables = true;
  }
}
