/** Byte shuffle: the first bytes of all elements, then their second bytes, and so on. A last, partial element is kept. */

export function shuffleBytes(data: Uint8Array, widthBytes: number): Uint8Array {
  return transpose(data, Math.floor(data.length / widthBytes), widthBytes);
}

export function unshuffleBytes(planes: Uint8Array, widthBytes: number): Uint8Array {
  return transpose(planes, widthBytes, Math.floor(planes.length / widthBytes));
}

function transpose(data: Uint8Array, rowCount: number, columnCount: number): Uint8Array {
  const output = new Uint8Array(data);
  for (let column = 0; column < columnCount; column++) {
    for (let row = 0; row < rowCount; row++)
      output[column * rowCount + row] = data[row * columnCount + column];
  }
  return output;
}
