import { huffmanLengths } from '../../../entropy/huffman-lengths.ts';
import { MAX_ALPHABET } from '../kernels/layout.ts';

/** The format allows 20, but bzip2 writes 17 at most, so that is what every decoder has been tried on. */
const LONGEST_WRITTEN_CODE_BITS = 17;
const SYMBOL_BITS = 9;
const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;

/** Kept between calls, since allocating them shows in the time of a small file. */
const allKeys = new Uint32Array(MAX_ALPHABET);
const allWeights = new Uint32Array(MAX_ALPHABET);

/** Huffman code lengths for symbols with these counts. The format gives every symbol a code, even an unused one. */
export function codeLengthsFor(counts: Uint32Array): Uint8Array {
  const keys = allKeys.subarray(0, counts.length);
  for (let symbol = 0; symbol < keys.length; symbol++)
    keys[symbol] = (counts[symbol] << SYMBOL_BITS) | symbol;
  keys.sort();
  const weights = allWeights.subarray(0, keys.length);
  // Raising the rarest counts flattens the deep end of the tree and leaves the common symbols alone.
  for (let leastWeight = 1; ; leastWeight *= 2) {
    for (let rank = 0; rank < keys.length; rank++)
      weights[rank] = Math.max(keys[rank] >>> SYMBOL_BITS, leastWeight);
    const sorted = huffmanLengths(weights);
    if (sorted[0] > LONGEST_WRITTEN_CODE_BITS) continue;
    const lengths = new Uint8Array(keys.length);
    for (let rank = 0; rank < keys.length; rank++) lengths[keys[rank] & SYMBOL_MASK] = sorted[rank];
    return lengths;
  }
}
