import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeBytes, countByteValues, tableLogsFor } from './byte-coders.ts';

/** A stream's bits in the order that a decoder meets them. */
function digitsOf({ stream, streamBits }) {
  const digits = Array.from(stream, (byte) => byte.toString(2).padStart(8, '0')).reverse();
  return digits.join('').slice(-streamBits);
}

function checkAllTables(data) {
  for (const tableLog of tableLogsFor(countByteValues(data))) {
    const { huffman, fse } = codeBytes(data, tableLog);
    expect(digitsOf(huffman)).toBe(Array.from(data, (byte) => huffman.codes[byte]).join(''));
    expect(huffman.codes.reduce((total, code) => total + (code ? 2 ** -code.length : 0), 0)).toBe(1);

    const digits = digitsOf(fse);
    let at = 0;
    const read = (bitCount) => parseInt(`0${digits.slice(at, (at += bitCount))}`, 2);
    const visits = fse.states.map(() => 0);
    let state = read(tableLog);
    const decoded = data.map((_, index) => {
      const { symbol, baseline, bitCount } = fse.states[state];
      visits[state]++;
      if (index < data.length - 1) state = baseline + read(bitCount);
      return symbol;
    });
    expect([decoded.join(), at]).toEqual([data.join(), fse.streamBits]);
    expect(visits.join()).toBe(fse.states.map(({ visitCount }) => visitCount).join());
  }
}

test('the tables shown decode the streams written', () => {
  const skewed = fc.tuple(fc.uint8Array({ maxLength: 600, size: 'max' }), fc.integer({ min: 1, max: 30 }));
  const check = ([bytes, power]) => checkAllTables(bytes.map((byte) => 256 * (byte / 256) ** power));
  fc.assert(fc.property(skewed, check), { seed: 1, numRuns: 30 });
});

test.each([32, 256])('a table may be just large enough for %i values', (valueCount) => {
  checkAllTables(Uint8Array.from({ length: valueCount }, (_, index) => index));
  checkAllTables(Uint8Array.from({ length: 3000 }, (_, index) => (index < valueCount ? index : 0)));
});

test('halves and quarters cost one bit and two', () => {
  expect(codeBytes(new TextEncoder().encode('aabc'.repeat(10)), 5).huffman.streamBits).toBe(60);
});

test('one value alone is refused', () => {
  expect(() => codeBytes(new Uint8Array(9), 5)).toThrow('at least two byte values');
});
