/** Replaces each integer with its difference from the one before, wrapping round. A last, partial integer is kept. */

export interface IntegerLayout {
  widthBytes: number;
  isBigEndian: boolean;
}

export function encodeDelta(data: Uint8Array, layout: IntegerLayout): Uint8Array {
  const output = new Uint8Array(data);
  addPrevious(output, data, -1, layout);
  return output;
}

export function decodeDelta(deltas: Uint8Array, layout: IntegerLayout): Uint8Array {
  const output = new Uint8Array(deltas);
  addPrevious(output, output, 1, layout);
  return output;
}

/** Adds `sign` times the preceding integer of `source` to each of `target`, a byte at a time so that any width works. */
function addPrevious(
  target: Uint8Array,
  source: Uint8Array,
  sign: 1 | -1,
  { widthBytes, isBigEndian }: IntegerLayout,
): void {
  for (let start = widthBytes; start + widthBytes <= target.length; start += widthBytes) {
    for (let rank = 0, carry = 0; rank < widthBytes; rank++) {
      const at = start + (isBigEndian ? widthBytes - 1 - rank : rank);
      const total = target[at] + sign * source[at - widthBytes] + carry;
      target[at] = total;
      carry = total >> 8;
    }
  }
}
