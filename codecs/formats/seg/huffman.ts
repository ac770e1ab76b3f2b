/** A code for keys with counts. Its leaves go from the shallowest to the deepest, which is left to right. */
import { reverseBits, symbolsByLength, type LsbWriter } from '../../bits/bits.ts';
import { canonicalCodes } from '../../entropy/canonical-codes.ts';

/** The most that one write to the bit stream takes. */
const MAX_DEPTH = 24;

export class HuffmanCode {
  /** In the order of the file's table. */
  readonly leaves: { key: number; depth: number; streamCode: number }[];
  private readonly leafOfKey: Map<number, HuffmanCode['leaves'][number]>;

  constructor(counts: ReadonlyMap<number, number>) {
    const entries = [...counts].sort((first, second) => first[1] - second[1] || first[0] - second[0]);
    let weights = entries.map(([, count]) => count);
    let depths = leafDepths(weights);
    while (depths.some((depth) => depth > MAX_DEPTH)) {
      weights = weights.map((weight) => Math.ceil(weight / 2));
      depths = leafDepths(weights);
    }
    const codes = canonicalCodes(depths);
    this.leaves = symbolsByLength(depths).map((index) => ({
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

/** For weights in rising order. Joined nodes come in rising order too, so the lightest is at the head of either queue. */
function leafDepths(leafWeights: readonly number[]): number[] {
  const leafCount = leafWeights.length;
  const weights = [...leafWeights];
  const parents = new Int32Array(2 * leafCount);
  let nextLeaf = 0;
  let nextJoined = leafCount;
  const takeLightest = (): number => {
    const isLeaf =
      nextLeaf < leafCount && (nextJoined === weights.length || weights[nextLeaf] <= weights[nextJoined]);
    const node = isLeaf ? nextLeaf++ : nextJoined++;
    parents[node] = weights.length;
    return weights[node];
  };
  while (weights.length < 2 * leafCount - 1) weights.push(takeLightest() + takeLightest());
  const depths = weights.map(() => 0);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.slice(0, leafCount);
}
