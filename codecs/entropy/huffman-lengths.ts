/** The leaves, and then the joined nodes. Kept between calls: allocating them shows in the time of a small file. */
let weights = new Float64Array(0);
let parents = new Uint32Array(0);
let depths = new Uint8Array(0);

/**
 * Huffman code lengths, with no limit, for weights in rising order. Joined nodes come in rising order too, so the lightest
 * is at the head of either queue. The first length is the longest; a lone symbol gets 0. The result is
 * borrowed until the next call.
 */
export function huffmanLengths(leafWeights: Uint32Array | readonly number[]): Uint8Array {
  const leafCount = leafWeights.length;
  const root = 2 * leafCount - 2;
  if (weights.length < 2 * leafCount) {
    weights = new Float64Array(2 * leafCount);
    parents = new Uint32Array(2 * leafCount);
    depths = new Uint8Array(2 * leafCount);
  }
  weights.set(leafWeights);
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
  return depths.subarray(0, leafCount);
}
