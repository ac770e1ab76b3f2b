/**
 * Finds the cheapest cover of a word, given a price in bits for each pattern and 8 for a raw byte. An Aho-Corasick
 * automaton gives the patterns that end at each byte. Patterns may overlap, so one can follow the cheapest cover of any
 * prefix that reaches its start. A pattern is tried only if it is cheaper than every longer one that ends with it.
 */
import { floorLog2 } from '../../core/bytes.ts';

const ROOT = 0;
const NONE = -1;

/** A trie whose edges lie in one hash table, with a fallback from each node to its longest proper suffix. */
class Automaton {
  /** By node: the longest pattern that ends there. */
  readonly longest: Int32Array;
  /** By pattern: the longest of its suffixes that is a cheaper pattern. */
  readonly cheaper: Int32Array;
  private readonly fallbacks: Int32Array;
  /** Pairs of a key, which is a node and a byte, and the child. The root is no child, so it marks a free slot. */
  private readonly edges: Int32Array;
  private readonly slotShift: number;

  constructor(patterns: readonly Uint8Array[], priceBits: readonly number[]) {
    const mostNodes = patterns.reduce((total, { length }) => total + length, 1);
    const slotBits = floorLog2(mostNodes) + 2;
    this.slotShift = 32 - slotBits;
    this.edges = new Int32Array(2 << slotBits);
    this.fallbacks = new Int32Array(mostNodes);
    this.longest = new Int32Array(mostNodes).fill(NONE);
    this.cheaper = new Int32Array(patterns.length);
    const nodes = new Int32Array(patterns.length);
    let nodeCount = 1;
    // Going depth by depth means that a node's fallback is complete before the node is made.
    for (let depth = 0, growing = [...patterns.keys()]; growing.length > 0; depth++) {
      for (const pattern of growing) {
        const parent = nodes[pattern];
        const byte = patterns[pattern][depth];
        const slot = this.slotOf(parent, byte);
        if (this.edges[slot + 1] === ROOT) {
          const fallback = parent === ROOT ? ROOT : this.next(this.fallbacks[parent], byte);
          this.fallbacks[nodeCount] = fallback;
          this.longest[nodeCount] = this.longest[fallback];
          this.edges[slot] = (parent << 8) | byte;
          this.edges[slot + 1] = nodeCount++;
        }
        const node = (nodes[pattern] = this.edges[slot + 1]);
        if (patterns[pattern].length > depth + 1) continue;
        let suffix = this.longest[node];
        while (suffix !== NONE && priceBits[suffix] >= priceBits[pattern]) suffix = this.cheaper[suffix];
        this.cheaper[pattern] = suffix;
        this.longest[node] = pattern;
      }
      growing = growing.filter((pattern) => patterns[pattern].length > depth + 1);
    }
  }

  next(from: number, byte: number): number {
    for (let node = from; ; node = this.fallbacks[node]) {
      const child = this.edges[this.slotOf(node, byte) + 1];
      if (child !== ROOT || node === ROOT) return child;
    }
  }

  private slotOf(node: number, byte: number): number {
    const { edges } = this;
    const key = (node << 8) | byte;
    let slot = (Math.imul(key, 0x9e3779b1) >>> this.slotShift) << 1;
    while (edges[slot + 1] !== ROOT && edges[slot] !== key) slot = (slot + 2) & (edges.length - 1);
    return slot;
  }
}

export class Coverer {
  private readonly automaton: Automaton;
  private readonly lengths: number[];
  private readonly priceBits: readonly number[];
  /** By prefix length: the cost of its cheapest cover, that cover's last pattern, and the prefix that this follows. */
  private readonly costBits: Int32Array;
  private readonly lastPatterns: Int32Array;
  private readonly earlierPrefixes: Int32Array;
  /** The prefixes that cost no more than any longer one so far, shortest first. */
  private readonly minima: Int32Array;

  /** Prices are whole numbers above 0. */
  constructor(patterns: readonly Uint8Array[], priceBits: readonly number[], maxWordBytes: number) {
    this.automaton = new Automaton(patterns, priceBits);
    this.lengths = patterns.map(({ length }) => length);
    this.priceBits = priceBits;
    this.costBits = new Int32Array(maxWordBytes + 1);
    this.lastPatterns = new Int32Array(maxWordBytes + 1);
    this.earlierPrefixes = new Int32Array(maxWordBytes + 1);
    this.minima = new Int32Array(maxWordBytes + 1);
  }

  /** Visits the patterns of the cover in order, each with its start in `bytes`. Starts and ends rise strictly. */
  cover(
    bytes: Uint8Array,
    start: number,
    end: number,
    visit: (pattern: number, start: number) => void,
  ): void {
    const { automaton, lengths, priceBits, costBits, lastPatterns, earlierPrefixes, minima } = this;
    let minimumCount = 1;
    minima[0] = 0;
    for (let prefix = 1, node = ROOT; prefix <= end - start; prefix++) {
      node = automaton.next(node, bytes[start + prefix - 1]);
      let bestBits = costBits[prefix - 1] + 8;
      lastPatterns[prefix] = NONE;
      earlierPrefixes[prefix] = prefix - 1;
      for (let pattern = automaton.longest[node]; pattern !== NONE; pattern = automaton.cheaper[pattern]) {
        const earlier = this.cheapestFrom(
          prefix - lengths[pattern],
          Math.max(0, minimumCount - lengths[pattern]),
          minimumCount - 1,
        );
        if (costBits[earlier] + priceBits[pattern] >= bestBits) continue;
        bestBits = costBits[earlier] + priceBits[pattern];
        lastPatterns[prefix] = pattern;
        earlierPrefixes[prefix] = earlier;
      }
      costBits[prefix] = bestBits;
      while (costBits[minima[minimumCount - 1]] > bestBits) minimumCount--;
      minima[minimumCount++] = prefix;
    }
    const patternEnds: number[] = [];
    for (let prefix = end - start; prefix > 0; prefix = earlierPrefixes[prefix]) {
      if (lastPatterns[prefix] !== NONE) patternEnds.push(prefix);
    }
    for (const prefix of patternEnds.reverse())
      visit(lastPatterns[prefix], start + prefix - lengths[lastPatterns[prefix]]);
  }

  /** The cheapest prefix of at least `shortest` bytes, which lies in `minima` from `low` to `high`. */
  private cheapestFrom(shortest: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.minima[middle] < shortest) low = middle + 1;
      else high = middle;
    }
    return this.minima[low];
  }
}
