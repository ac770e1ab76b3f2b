import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeWith, encodeWith } from '../../testing/coders.ts';
import { fromHex, utf8 } from '../../testing/data.ts';
import {
  describeExactBytes,
  describeFormat,
  expectFault,
  noticesOf,
} from '../../testing/specialist-suite.ts';
import { quicklz } from './descriptor.ts';

describeFormat(quicklz, { options: fc.record({ level: fc.constantFrom(1, 3) }) });
describeExactBytes(quicklz, (content, vector) =>
  encodeWith(quicklz, content, { level: (vector.bytes()[0] >> 2) & 3 }),
);

it.each([
  [1, '45 12 28 10 00 00 80 61 61 61 61 70 77 20 61 61 61 61'],
  [3, '4D 11 28 08 00 00 80 61 61 61 FF 01 00 61 61 61 61'],
])('codes a run at level %i as the original does', async (level, hex) => {
  const run = utf8('a'.repeat(40));
  expect(await encodeWith(quicklz, run, { level })).toEqual(fromHex(hex));
  expect(await decodeWith(quicklz, fromHex(hex))).toEqual(run);
});

it("keeps the decoder's level 1 table in step through short runs", () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array({ max: 1, maxLength: 300, size: 'max' }), async (data) => {
      expect(await decodeWith(quicklz, await encodeWith(quicklz, data))).toEqual(data);
    }),
    { seed: 3, numRuns: 200 },
  ));

it.each([
  ['49 04 01 61', 'unsupported', /level is 2/],
  ['55 04 01 61', 'unsupported', /streaming/],
  ['44 05 01 61 61', 'corrupt', /packet size is 5/],
  ['45 0c 14 01000080 1100 000000', 'corrupt', /slot 1, which is empty/],
  ['44 05 02 61', 'truncated', /packet of 5 bytes/],
])('names the fault of %s', (hex, code, message) => expectFault(quicklz, fromHex(hex), code, message));

it('tells of bytes after the packet', async () => {
  expect(await noticesOf(decodeWith, quicklz, fromHex('44 04 01 61 00'))).toEqual([
    expect.stringContaining('Ignored 1 byte of zero padding after the compressed data'),
  ]);
});
