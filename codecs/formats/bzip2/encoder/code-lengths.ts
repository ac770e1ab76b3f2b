import { MAX_ALPHABET } from '../kernels/layout.ts';

/** The format allows 20, but bzip2 writes 17 at most, so that is what every decoder has been tried on. */
const LONGEST_WRITTEN_CODE_BITS = 17;
const SYMBOL_BITS = 9;

/** The leaves, lightest first, and then the inner nodes in order of creation. */
const weights = new Uint32Array(2 * MAX_ALPHABET);
const parents = new Uint16Array(2 * MAX_ALPHABET);
const depths = new Uint8Array(2 * MAX_ALPHABET);
const keys = new Uint32Array(MAX_ALPHABET);

/** Huffman code lengths for symbols with these counts. The format gives every symbol a code, even an unused one. */
export function codeLengthsFor(counts: Uint32Array): Uint8Array {
  const leafCount = counts.length;
  for (let symbol = 0; symbol < leafCount; symbol++) keys[symbol] = (counts[symbol] << SYMBOL_BITS) | symbol;
  keys.subarray(0, leafCount).sort();
  // Raising the rarest counts flattens the deep end of the tree and leaves the common symbols alone.
  let leastWeight = 1;
  while (buildTree(leafCount, leastWeight) > LONGEST_WRITTEN_CODE_BITS) leastWeight *= 2;
  const lengths = new Uint8Array(leafCount);
  for (let leaf = 0; leaf < leafCount; leaf++) lengths[keys[leaf] & ((1 << SYMBOL_BITS) - 1)] = depths[leaf];
  return lengths;
}

/** Fills `depths` and returns the greatest, which is that of the lightest leaf. */
function buildTree(leafCount: number, leastWeight: number): number {
  for (let leaf = 0; leaf < leafCount; leaf++)
    weights[leaf] = Math.max(keys[leaf] >>> SYMBOL_BITS, leastWeight);
  const root = 2 * leafCount - 2;
  for (let parent = leafCount, leaf = 0, node = leafCount; parent <= root; parent++) {
    weights[parent] = 0;
    for (let side = 0; side < 2; side++) {
      const takesLeaf = leaf < leafCount && (node === parent || weights[leaf] <= weights[node]);
      const child = takesLeaf ? leaf++ : node++;
      parents[child] = parent;
      weights[parent] += weights[child];
    }
  }
  depths[root] = 0;
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths[0];
}
