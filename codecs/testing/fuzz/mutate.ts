import { concatBytes } from '../../core/bytes.ts';

const EDGE_BYTES = [0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xf0, 0xfe, 0xff];

/** One to four edits of the kinds that damage and bad writers make. Headers and trailers get more than their share. */
export function mutate(original, other, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = original.slice();
  const place = () => {
    const near = below(Math.min(bytes.length, 40));
    return [near, near, bytes.length - 1 - near, below(bytes.length), below(bytes.length)][below(5)];
  };
  const splice = (start, removed, inserted) =>
    (bytes = concatBytes([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]));
  const flipBit = (at) => (bytes[at] ^= 1 << below(8));
  const edits = [
    flipBit,
    flipBit,
    flipBit,
    (at) => (bytes[at] = below(256)),
    (at) => (bytes[at] += below(9) - 4),
    (at) => bytes.fill(EDGE_BYTES[below(EDGE_BYTES.length)], at, at + 1 + below(8)),
    (at) => splice(at, 1 + below(16), []),
    (at) =>
      splice(
        at,
        0,
        Array.from({ length: 1 + below(8) }, () => below(256)),
      ),
    (at) => splice(at, below(2) * below(64), other.subarray(below(other.length)).subarray(0, 1 + below(64))),
    (at) => splice(at, bytes.length, []),
    () => splice(bytes.length, 0, other),
  ];
  for (let left = 1 + below(2) * below(4); left > 0 && bytes.length > 0; left--)
    edits[below(edits.length)](place());
  return bytes;
}
