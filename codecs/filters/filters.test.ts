import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeDelta, encodeDelta } from './delta.ts';
import { shuffleBytes, unshuffleBytes } from './shuffle.ts';

test('delta borrows across bytes, wraps, and keeps a partial integer', () => {
  const delta = (bytes, isBigEndian) => [
    ...encodeDelta(Uint8Array.from(bytes), { widthBytes: 2, isBigEndian }),
  ];
  expect(delta([255, 0, 1, 1, 0, 1, 9], false)).toEqual([255, 0, 2, 0, 255, 255, 9]);
  expect(delta([0, 255, 1, 1, 1, 0, 9], true)).toEqual([0, 255, 0, 2, 255, 255, 9]);
});

test('shuffle groups bytes by their place in the element', () => {
  expect([...shuffleBytes(Uint8Array.of(1, 2, 3, 4, 5, 6, 7), 3)]).toEqual([1, 4, 2, 5, 3, 6, 7]);
});

test('both filters can be undone', () => {
  const undoes = (data, widthBytes, isBigEndian) => {
    const layout = { widthBytes, isBigEndian };
    expect(decodeDelta(encodeDelta(data, layout), layout)).toEqual(data);
    expect(unshuffleBytes(shuffleBytes(data, widthBytes), widthBytes)).toEqual(data);
  };
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 99, size: 'max' }),
      fc.integer({ min: 1, max: 8 }),
      fc.boolean(),
      undoes,
    ),
    { seed: 1 },
  );
});
