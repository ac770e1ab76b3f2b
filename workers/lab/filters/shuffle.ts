/** Byte shuffle: the first bytes of all elements, then their second bytes, and so on. A last, partial element is kept. */

export function shuffleBytes(data: Uint8Array, widthBytes: number): Uint8Array {
  const elementCount = Math.floor(data.length / widthBytes);
  const output = new Uint8Array(data);
  for (let place = 0; place < widthBytes; place++) {
    for (let element = 0; element < elementCount; element++) {
      output[place * elementCount + element] = data[element * widthBytes + place];
    }
  }
  return output;
}
