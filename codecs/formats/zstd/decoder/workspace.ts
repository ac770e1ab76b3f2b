import type { Kernel } from '../../../core/kernel.ts';
import type { FseState } from '../../../structure/tables.ts';
import { SEQUENCE_ALPHABETS } from '../sequence-codes.ts';
import type { Distribution, HuffmanCode } from './entropy-state.ts';
import { kernels, type Exports } from './kernels/compiled/decoder.ts';
import * as layout from './kernels/layout.ts';

/** In the order of SEQUENCE_ALPHABETS. */
export const SEQUENCE_TABLES = [layout.LITERAL_LENGTH_TABLE, layout.OFFSET_TABLE, layout.MATCH_LENGTH_TABLE];

const workspaces = new WeakMap<Kernel<Exports>, Workspace>();

/**
 * A decoder kernel and the tables in its memory. It remembers which descriptions those were built from, so that a
 * predefined, repeated or dictionary table is built once, even across jobs.
 */
export class Workspace {
  readonly kernel: Kernel<Exports>;
  /** The memory, for numbers wider than a byte. */
  view: DataView;
  private builtHuffman: HuffmanCode | undefined;
  private readonly builtDistributions = new Map<number, Distribution>();

  private constructor(kernel: Kernel<Exports>) {
    this.kernel = kernel;
    kernel.reserve(layout.HISTORY);
    this.view = new DataView(kernel.bytes.buffer);
    for (let symbol = 0; symbol < layout.MAX_FSE_SYMBOLS; symbol++) {
      this.writeTemplate(layout.WEIGHT_TABLE, symbol, symbol, 0);
    }
    SEQUENCE_ALPHABETS.forEach(({ baselines, extraBits }, index) => {
      baselines.forEach((baseline, code) =>
        this.writeTemplate(SEQUENCE_TABLES[index], code, baseline, extraBits[code]),
      );
    });
  }

  static acquire(): Workspace {
    const kernel = kernels.acquire();
    const workspace = workspaces.get(kernel) ?? new Workspace(kernel);
    workspaces.set(kernel, workspace);
    return workspace;
  }

  static borrow<Result>(use: (workspace: Workspace) => Result): Result {
    const workspace = Workspace.acquire();
    try {
      return use(workspace);
    } finally {
      workspace.release();
    }
  }

  release(): void {
    kernels.release(this.kernel);
  }

  reserve(endAddress: number): void {
    if (endAddress <= this.kernel.bytes.length) return;
    this.kernel.reserve(endAddress);
    this.view = new DataView(this.kernel.bytes.buffer);
  }

  buildHuffmanTable(code: HuffmanCode): void {
    if (this.builtHuffman === code) return;
    this.kernel.bytes.set(code.weights, layout.HUFFMAN_WEIGHTS);
    this.kernel.exports.buildHuffmanTable(code.weights.length, code.maxBits);
    this.builtHuffman = code;
  }

  buildFseTable(table: number, distribution: Distribution): void {
    if (this.builtDistributions.get(table) === distribution) return;
    const { counts, accuracyLog } = distribution;
    for (let symbol = 0; symbol < counts.length; symbol++) {
      this.view.setInt16(layout.FSE_COUNTS + symbol * 2, counts[symbol], true);
    }
    this.kernel.exports.buildFseTable(table, counts.length, accuracyLog);
    this.builtDistributions.set(table, distribution);
  }

  /** One state of a table, as the kernel built it. */
  fseState(table: number, state: number): FseState {
    const entry = table + state * layout.STATE_BYTES;
    return {
      symbol: this.view.getUint8(entry + layout.STATE_SYMBOL),
      bitCount: this.view.getUint8(entry + layout.STATE_NEXT_BITS),
      baseline: this.view.getUint16(entry + layout.STATE_NEXT_BASELINE, true) >> layout.STATE_SHIFT,
    };
  }

  private writeTemplate(table: number, symbol: number, baseline: number, extraBits: number): void {
    const template = table + layout.FSE_TEMPLATES + symbol * layout.STATE_BYTES;
    this.view.setUint32(template + layout.STATE_VALUE_BASELINE, baseline, true);
    this.view.setUint32(template + layout.STATE_EXTRA_MASK, 2 ** extraBits - 1, true);
    this.view.setUint8(template + layout.STATE_EXTRA_BITS, extraBits);
    this.view.setUint8(template + layout.STATE_SYMBOL, symbol);
  }
}
