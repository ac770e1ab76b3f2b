import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeWith, encodeWith } from '../../testing/coders.ts';
import { fromHex, utf8 } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import {
  describeFormat,
  expectFault,
  itIsAsSmallAsTheOriginal,
  noticesOf,
} from '../../testing/specialist-suite.ts';
import { dcl } from './descriptor.ts';

describeFormat(dcl, {
  options: fc.record({
    mode: fc.constantFrom('binary', 'ascii'),
    windowSize: fc.constantFrom(1024, 2048, 4096),
  }),
});

itIsAsSmallAsTheOriginal(dcl, (content, vector) => {
  const [mode, windowCode] = vector.bytes();
  return encodeWith(dcl, content, { mode: mode ? 'ascii' : 'binary', windowSize: 64 << windowCode });
});

it.each([
  ['AIAIAIAIAIAIA', '00 04 82 24 25 8f 80 7f'],
  ['', '00 04 01 ff'],
])('codes "%s" as the original does', async (text, hex) => {
  expect(await encodeWith(dcl, utf8(text), { windowSize: 1024 })).toEqual(fromHex(hex));
  expect(await decodeWith(dcl, fromHex(hex))).toEqual(utf8(text));
});

it.each([
  ['02 04 01 ff', 'corrupt', /mode is 2/],
  ['00 07 01 ff', 'corrupt', /window code is 7/],
  ['00 04 1f 00', 'corrupt', /distance 1 is too far back/],
  ['00 04 82 24', 'truncated', /before the end code/],
])('names the fault of %s', (hex, code, message) => expectFault(dcl, fromHex(hex), code, message));

it('tells of bytes after the end code', async () => {
  expect(await noticesOf(decodeWith, dcl, fromHex('00 04 01 ff 00'))).toEqual([
    expect.stringContaining('Ignored 1 byte of zero padding after the compressed data'),
  ]);
});

it('shows the three codes with their uses', async () => {
  const { inspector } = await expectSoundInspection(
    dcl,
    await encodeWith(dcl, utf8('aaaaaa'), { mode: 'ascii' }),
  );
  const detail = inspector.detail(0);
  expect(
    [...detail.tables].map(([handle, { title }]) => [title, [...detail.usesOfTable(handle).keys()]]),
  ).toEqual([
    ['Literal code', [0x61]],
    ['Length code', [3, 15]],
    ['Distance code', [0]],
  ]);
});
