const MAX_CODE_BITS = 32;

/**
 * Each symbol's code, with its first bit highest: the shortest come first, and symbols of one length are in order
 * (RFC 1951 §3.2.2). A length of 0 means no code. Where the lengths ask for more codes than exist, the surplus ones do
 * not fit their lengths, and can never be read.
 */
export function canonicalCodes(lengths: Uint8Array | readonly number[]): Uint32Array {
  const counts = new Uint32Array(MAX_CODE_BITS + 1);
  for (const length of lengths) counts[length]++;
  const nextCodes = new Uint32Array(MAX_CODE_BITS + 1);
  for (let length = 2; length <= MAX_CODE_BITS; length++) {
    nextCodes[length] = (nextCodes[length - 1] + counts[length - 1]) * 2;
  }
  const codes = new Uint32Array(lengths.length);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    if (lengths[symbol] > 0) codes[symbol] = nextCodes[lengths[symbol]]++;
  }
  return codes;
}
