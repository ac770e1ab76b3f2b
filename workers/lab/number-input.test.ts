import { expect, test } from 'vitest';
import { readNumbers } from './number-input.ts';
import { parseWholeNumber } from './number-text/numerals.ts';

const context = { report() {} };
const ARRAYS = { 16: Int16Array, 32: Int32Array, 64: BigInt64Array };
const read = (content, choices = {}, widthBits) =>
  readNumbers({ source: new Blob([content]), choices, widthBits, isBigEndian: false }, context);
const valuesOf = async ({ array }, Type = ARRAYS[8 * array.layout.widthBytes]) => [
  ...new Type(await array.blob.arrayBuffer()),
];

test.each([
  '1000\n1007\n-1014',
  '\ufeffvalue\r\n1000\r\n\r\n1007\r\n-1014\r\n',
  Buffer.from('\ufeff1000\r\n1007\r\n-1014\r\n', 'utf16le'),
  '1000\r1007\r−1014',
  '[1000, 1007, -1014]',
  '[1000, 1007,\n -1014,]',
  'array([1000, 1007, -1014])',
  '[1000 1007 -1014]',
  '1000, 1007,\n-1014',
  '[[ 0 1000]\n [ 1 1007]\n [ 2 -1014]]',
  '```json\n[1000, 1007, -1014]\n```\n',
  '１０００\n1007\n-1014',
  'city,2023,2024\na,1000,5\nb,1007,9\nc,-1014,2',
  '{"count": 3, "data": [1000, 1007, -1014]}',
  '{"id":5,"v":1000}\n{"id":9,"v":1007}\n{"id":2,"v":-1014}\n',
  '[[0,1000],[1,1007],[2,-1014]]',
  'id,value\n0,1000\n1,1007\n2,-1014',
  'Report, 2024\n\nid,name,value\n0,"a, b",1000\n,,\n1,c,1007\n2,d,-1014\nTotal,,993',
  'Readings for 2024\nvalue\n1000\n1007\n-1014',
  'sep=;\n0;1.000,00\n1;1.007,00\n2;-1.014,00',
  '# comment\n0\t1000\n1\t1007\n2\t-1014',
  '  0   1000\n  1   1007\n  2  -1014',
  '1 000\n1 007\n-1 014',
  '"$1,000.00"\n"$1,007.00"\n"($1,014.00)"',
  '0x3e8\n1.007e3\n-1014',
])('%j holds three integers', async (content) => {
  const input = await read(content);
  expect(input.array.description).toBe('3 integers: 1000, 1007, -1014');
  expect(await valuesOf(input)).toEqual([1000, 1007, -1014]);
});

test.each([
  ['1.000\n1.007', [1000, 1007], [1000, 1007], ['scaled by 1,000', 'integers']],
  ['1,100\n1,207', [1100, 1207], [100, 207], ['integers', 'integers']],
])('%j is asked about', async (content, first, second, storages) => {
  const { question, array } = await read(content);
  expect(array).toBeUndefined();
  for (const [index, expected] of [first, second].entries()) {
    const input = await read(content, { decimalMark: '.', column: 1, ...question.answers[index].choices });
    expect(await valuesOf(input)).toEqual(expected);
    expect(input.array.storage.endsWith(storages[index])).toBe(true);
  }
});

test('one telling cell settles the marks, and two that disagree are asked about', async () => {
  expect(await valuesOf(await read('1,000,234\n1,107,234'))).toEqual([1_000_234, 1_107_234]);
  expect(await valuesOf(await read('20,05\n20,15'))).toEqual([2005, 2015]);
  expect(await valuesOf(await read('1.007\n0.5'))).toEqual([1007, 500]);
  expect((await read('a;1.5\nb;2,5')).question.text).toContain('different ways');
});

test('decimals are scaled or floats, and it is said which', async () => {
  expect((await read('10.0\n10.07')).array.storage).toBe('32-bit integers, scaled by 100');
  const floats = await read('10.0\n10.07', { decimalsAs: 'floats' });
  expect([floats.array.storage, await valuesOf(floats, Float64Array)]).toEqual([
    '64-bit floats',
    [10, 10.07],
  ]);
  expect((await read('0.30000000000000004\n1')).choices.decimalsAs).toBe('floats');
  expect((await read('0.123456789\n1', { decimalsAs: 'floats' }, 32)).warnings[0]).toContain('rounded');
});

test('the width holds the values, or they are refused', async () => {
  expect((await read('4294967295\n1')).array.storage).toBe('32-bit integers');
  expect(await valuesOf(await read('4294967295\n-1'))).toEqual([4294967295n, -1n]);
  expect(await valuesOf(await read('[18446744073709551615, 9007199254740993]'), BigUint64Array)).toEqual([
    2n ** 64n - 1n,
    2n ** 53n + 1n,
  ]);
  expect((await read('70000\n1', {}, 16)).problem).toContain('16 bits cannot hold');
});

test('whatever is left out is named', async () => {
  const input = await read('name,v\na,5\nb,n/a\nc,\nd,9\ne,12\nSum,26');
  expect(await valuesOf(input)).toEqual([5, 9, 12]);
  expect(input.warnings.join(' ')).toMatch(/“Sum,26”.*“n\/a”.*Empty cells left out: 1/);
  expect((await read('only words\nhere')).problem).toContain('No column of numbers');
});

test('a binary file is taken as it is', async () => {
  expect((await read(Int32Array.of(7, -2, 9))).array.description).toBe('3 integers: 7, -2, 9');
});

test('a progression that wraps says so', async () => {
  const source = { start: 65_535n, step: 2n, count: 2 };
  const { array, warnings } = await readNumbers(
    { source, choices: {}, widthBits: 16, isBigEndian: true },
    context,
  );
  expect([...new Uint8Array(await array.blob.arrayBuffer())]).toEqual([255, 255, 0, 1]);
  expect(warnings[0]).toContain('wrap round');
});

test('typed numbers take separators, hex and 64 bits', () => {
  expect(['1,000', '-0xFF', '18446744073709551615', '1e6', '1.000', '1,5', ''].map(parseWholeNumber)).toEqual(
    [1000n, -255n, 2n ** 64n - 1n, 1_000_000n, undefined, undefined, undefined],
  );
});
