/** A kernel instance, with its constant tables filled in. */
import type { Kernel } from '../../../core/kernel.ts';
import { COMMANDS, COUNT_RANGES, type DistanceAlphabet } from './alphabets.ts';
import { CONTEXT_MODES } from './contexts.ts';
import { installDictionary } from './dictionary.ts';
import { kernels, type Exports } from './kernels/compiled/decoder.ts';
import * as layout from './kernels/layout.ts';

export const codeBitsOf = (entry: number): number => (entry >>> layout.CODE_BITS_SHIFT) & 15;
export const totalBitsOf = (entry: number): number => entry & 0xff;
export const symbolOf = (entry: number): number => entry >>> layout.SYMBOL_SHIFT;

/** The address of a word of one category's state. */
export const inCategory = (category: number, address: number): number =>
  address + category * layout.CATEGORY_BYTES;

const CONTEXT_TABLES = CONTEXT_MODES.flatMap(({ ofLast, ofBeforeLast }) =>
  [ofLast, ofBeforeLast].flatMap((shareOf) => Array.from({ length: 256 }, (_, byte) => 4 * shareOf(byte))),
);

const workspaces = new WeakMap<Kernel<Exports>, Workspace>();

export class Workspace {
  readonly exports: Exports;
  /** `reserve` replaces both views. `words` is indexed by address / 4. */
  bytes: Uint8Array;
  words: Int32Array;
  /** Where the meta-block's next table goes. */
  nextTable = layout.TABLES;
  private readonly kernel: Kernel<Exports>;
  private distances: DistanceAlphabet | undefined;

  static acquire(): Workspace {
    const kernel = kernels.acquire();
    return workspaces.get(kernel) ?? new Workspace(kernel);
  }

  private constructor(kernel: Kernel<Exports>) {
    kernel.reserve(layout.OUTPUT);
    workspaces.set(kernel, this);
    this.kernel = kernel;
    this.exports = kernel.exports;
    this.bytes = kernel.bytes;
    this.words = new Int32Array(kernel.bytes.buffer);
    this.bytes.set(CONTEXT_TABLES, layout.CONTEXT_TABLES);
    installDictionary(this.bytes, this.words);
    for (let symbol = 0; symbol < layout.MAX_SYMBOLS; symbol++)
      this.setEntry(layout.PLAIN_ENTRIES, symbol, 0);
    COUNT_RANGES.forEach(({ base, extraBits }, symbol) => {
      this.setEntry(layout.COUNT_ENTRIES, symbol, extraBits);
      this.set(layout.COUNT_BASES + 4 * symbol, base);
    });
    COMMANDS.forEach(({ insert, copy, impliesDistance }, symbol) => {
      const extraBits = insert.extraBits + copy.extraBits;
      const flags = extraBits > layout.MOST_QUICK_EXTRA_BITS ? layout.IS_WIDE : 0;
      const context = impliesDistance ? layout.IMPLIED_CONTEXT : Math.min(copy.base - 2, 3);
      this.setEntry(layout.COMMAND_ENTRIES, symbol, extraBits | flags);
      this.set(layout.INSERT_BASE + 8 * symbol, insert.base | (copy.base << 16));
      this.bytes[layout.INSERT_EXTRA_BITS + 8 * symbol] = insert.extraBits;
      this.bytes[layout.DISTANCE_SLOT + 8 * symbol] = 4 * context;
      this.bytes[layout.READS_DISTANCE + 8 * symbol] = impliesDistance ? 0 : 1;
    });
    for (let type = 0; type < layout.MAX_TYPES; type++) {
      const row = layout.DISTANCE_MAP + type * layout.DISTANCE_ROW_BYTES;
      this.set(row + 4 * layout.IMPLIED_CONTEXT, layout.IMPLIED_TABLE);
    }
  }

  release(): void {
    kernels.release(this.kernel);
  }

  reserve(endAddress: number): void {
    this.kernel.reserve(endAddress);
    this.bytes = this.kernel.bytes;
    this.words = new Int32Array(this.bytes.buffer);
  }

  get(address: number): number {
    return this.words[address >> 2];
  }

  set(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  /** The last four distances, the latest first. */
  get ring(): number[] {
    const cursor = this.get(layout.RING_CURSOR);
    return [0, 4, 8, 12].map((depth) => this.get(layout.RING + ((cursor - depth) & layout.RING_MASK)));
  }

  set ring(distances: readonly number[]) {
    this.set(layout.RING_CURSOR, layout.RING_MASK);
    distances.forEach((distance, depth) => this.set(layout.RING + layout.RING_MASK - 4 * depth, distance));
  }

  useDistances(alphabet: DistanceAlphabet): void {
    if (alphabet === this.distances) return;
    this.distances = alphabet;
    this.set(layout.POSTFIX_BITS, alphabet.postfixBits);
    alphabet.symbols.forEach(({ base, extraBits, ringDepth }, symbol) => {
      this.setEntry(layout.DISTANCE_ENTRIES, symbol, extraBits);
      this.set(layout.DISTANCE_BASE + 8 * symbol, base);
      this.bytes[layout.USES_RING + 8 * symbol] = ringDepth === undefined ? 0 : -1;
      this.bytes[layout.RING_DEPTH + 8 * symbol] = 4 * (ringDepth ?? 0);
      this.bytes[layout.RING_STEP + 8 * symbol] = symbol === 0 ? 0 : 4;
    });
  }

  private setEntry(entries: number, symbol: number, flagsAndExtraBits: number): void {
    this.set(entries + 4 * symbol, (symbol << layout.SYMBOL_SHIFT) | flagsAndExtraBits);
  }
}
