import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseAnyNumeral, parseNumeral } from './numerals.ts';

it('reads short numbers by its loop as it does by its patterns', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0001234599.,-'), maxLength: 18, size: 'max' });
  const agrees = fc.property(text, fc.constantFrom('.', ','), (cell, mark) => {
    expect(parseNumeral(cell, mark)).toEqual(parseAnyNumeral(cell, mark));
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});
