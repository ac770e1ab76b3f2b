import { describe, expect, it } from 'vitest';
import { fromHex } from '../testing/data.ts';
import { FormatRegistry } from './format-registry.ts';

const format = (id, magics, more = {}) => ({ id, magics, ...more });
const registry = new FormatRegistry([
  format('short', [[1, 2]]),
  format('long', [[1, 2, 3, 4, 5, 6, 7, 8, 9]]),
  format('first', [[0xa]], { hasSkippableFrames: true, claimsSkippableFrames: true }),
  format('second', [[0xb]], { hasSkippableFrames: true }),
]);
const detect = (hex) => registry.detect(fromHex(hex))?.id;
const SKIPPABLE = '5f2a4d18 03000000 0a0a0a';

describe('FormatRegistry', () => {
  it('lets the longest magic win', () => {
    expect(['010203040506070809ff', '0102030405060708', '01', ''].map(detect)).toEqual([
      'long',
      'short',
      undefined,
      undefined,
    ]);
  });

  it('refuses an empty magic, a duplicate magic and a duplicate id, and stays as it was', () => {
    expect(() => registry.register(format('new', [[]]))).toThrow(/empty magic/);
    expect(() => registry.register(format('new', [[7], [1, 2]]))).toThrow(/short already has/);
    expect(() => registry.register(format('new', [[7], [7]]))).toThrow(/new already has/);
    expect(() => registry.register(format('short', [[7]]))).toThrow(/twice/);
    expect(detect('07')).toBeUndefined();
  });

  it('looks past skippable frames, for the formats that have them', () => {
    expect([`${SKIPPABLE}${SKIPPABLE}0b`, SKIPPABLE, `${SKIPPABLE}0102`].map(detect)).toEqual([
      'second',
      'first',
      'first',
    ]);
  });

  it('says how many head bytes it needs', () => {
    const needed = (hex) => registry.headBytesNeeded(fromHex(hex));
    expect(['', '0a', '0102', '010203', '0102ff', '50', 'ff'].map(needed)).toEqual([1, 1, 3, 4, 3, 8, 8]);
    expect(needed('502a4d18 00010000 00')).toBe(8 + 256 + 1);
    expect([`${SKIPPABLE}0b`, `${SKIPPABLE}5f`].map(needed)).toEqual([12, 11 + 8]);
  });
});
