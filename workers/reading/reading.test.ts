import { inflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { containerOf, listEntries } from './containers.ts';

const content = Buffer.from(Array.from({ length: 200 }, (_, index) => index * index).join());
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());

it('lists the streams of a ZIP', async () => {
  const zip = zipSync({ 'dir/日本.txt': content, stored: [content, { level: 0 }] });
  const [first, second] = await listEntries(new Blob([zip]), containerOf(zip));
  expect([first.name, first.format]).toEqual(['dir/日本.txt', 'deflate']);
  expect(inflateRawSync(await bytesOf(first.stream))).toEqual(content);
  expect(await bytesOf(second.stream)).toEqual(content);
  await expect(listEntries(new Blob([zip.subarray(0, 99)]), 'ZIP')).rejects.toThrow('cut short');
});

it('lists a ZIP64 archive', async () => {
  // Made by `zip -X -fz` from a file named w.
  const zip = Buffer.from(
    [
      '504b03042d0000000800401d955dbf1c4eb4ffffffffffffffff0100140077010010001d000000000000000a00000000',
      '0000002bcf4c495528c7410000504b01021e032d0000000800401d955dbf1c4eb40a000000ffffffff01000c00000000',
      '0001000000a4810000000077010008001d00000000000000504b06062c000000000000001e032d000000000000000000',
      '010000000000000001000000000000003b000000000000003d00000000000000504b0607000000007800000000000000',
      '01000000504b050600000000010001003b000000ffffffff0000',
    ].join(''),
    'hex',
  );
  const [{ name, stream }] = await listEntries(new Blob([zip]), 'ZIP');
  expect([name, String(inflateRawSync(await bytesOf(stream)))]).toEqual([
    'w',
    'wide wide wide wide wide wide',
  ]);
});

it("joins a PNG's IDAT chunks", async () => {
  const png = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\x02IDATab....\0\0\0\x01IDATc....', 'latin1');
  const [{ stream }] = await listEntries(new Blob([png]), containerOf(png));
  expect(await stream.text()).toBe('abc');
});

it('names other archives', () => {
  const heads = ["7z\xbc\xaf'\x1c", 'Rar!\x1a\x07\0', `${'\0'.repeat(257)}ustar\0`];
  expect(heads.map((head) => containerOf(Buffer.from(head, 'latin1')))).toEqual(['7z', 'RAR', 'tar']);
});
