import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sortSuffixes } from './suffix-array.ts';

it('sorts suffixes as a plain comparison does', () => {
  const texts = fc.tuple(fc.array(fc.nat(2), { maxLength: 60, size: 'max' }), fc.integer({ min: 1, max: 4 }));
  fc.assert(
    fc.property(texts, ([unit, repeats]) => {
      const text = Buffer.from(Array(repeats).fill(unit).flat());
      const expected = [...text.keys()].sort((a, b) => Buffer.compare(text.subarray(a), text.subarray(b)));
      expect([...sortSuffixes(Int32Array.from(text), 3)]).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});
