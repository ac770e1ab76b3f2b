/** A code for keys with counts. Its leaves go from the shallowest to the deepest, which is left to right. */
import { reverseBits, type LsbWriter } from '../../bits/bit-writer.ts';
import { canonicalCodes } from '../../entropy/canonical-codes.ts';
import { huffmanLengths } from '../../entropy/huffman-lengths.ts';

/** The most that one write to the bit stream takes. */
const MAX_DEPTH = 24;

export class HuffmanCode {
  /** In the order of the file's table. */
  readonly leaves: { key: number; depth: number; streamCode: number }[];
  private readonly leafOfKey: Map<number, HuffmanCode['leaves'][number]>;

  constructor(counts: ReadonlyMap<number, number>) {
    const entries = [...counts].sort((first, second) => first[1] - second[1] || first[0] - second[0]);
    let weights = entries.map(([, count]) => count);
    let depths = huffmanLengths(weights);
    while (depths.some((depth) => depth > MAX_DEPTH)) {
      weights = weights.map((weight) => Math.ceil(weight / 2));
      depths = huffmanLengths(weights);
    }
    const codes = canonicalCodes(depths);
    const byDepth = [...depths.keys()].sort((first, second) => depths[first] - depths[second]);
    this.leaves = byDepth.map((index) => ({
      key: entries[index][0],
      depth: depths[index],
      streamCode: reverseBits(codes[index], depths[index]),
    }));
    this.leafOfKey = new Map(this.leaves.map((leaf) => [leaf.key, leaf]));
  }

  write(bits: LsbWriter, key: number): void {
    const { streamCode, depth } = this.leafOfKey.get(key)!;
    bits.write(streamCode, depth);
  }
}
