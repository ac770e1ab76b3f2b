/** Builds deflate data by hand. A field is `[value, bitCount]`, lowest bit first; a Huffman code is a string of its bits. */
export function packBits(...items) {
  const bits = items.flatMap((item) =>
    typeof item === 'string'
      ? [...item].map(Number)
      : Array.from({ length: item[1] }, (_, bit) => (item[0] >> bit) & 1),
  );
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, index) => (bytes[index >> 3] |= bit << (index & 7)));
  return bytes;
}
