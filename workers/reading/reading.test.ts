import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync, inflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { noise } from '../../codecs/testing/data.ts';
import { containerOf, listEntries } from './containers.ts';
import { encodeAsText } from './encoded-text.ts';
import { examine } from './examine.ts';
import { tryAllFormats } from './trial.ts';

const content = Buffer.from(Array.from({ length: 200 }, (_, index) => index * index).join());
const packed = gzipSync(content);
const base64 = packed.toString('base64');
const hex = packed.toString('hex');
const look = (data, name = 'a') => examine({ name, blob: new Blob([data]), readings: [] });
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());
const dump = hex
  .match(/.{1,32}/g)
  .map(
    (row, index) => `${(index * 16).toString(16).padStart(8, '0')}: ${row.match(/.{1,4}/g).join(' ')}  ab..`,
  );

it.each([
  ['base64', base64],
  ['base64', packed.toString('base64url')],
  ['base64', base64.replace(/.{76}/g, '$&\r\n')],
  ['base64', `data:application/gzip;base64,${base64}`],
  ['base64', `\ufeff"${base64}"\n`],
  ['base64', Buffer.from(`\ufeff${base64}`, 'utf16le')],
  ['hex', Buffer.from(hex, 'utf16le').swap16()],
  ['hex', hex.toUpperCase().replace(/../g, '$& ')],
  ['hex', Array.from(packed, (byte) => `0x${byte.toString(16)}`).join(', ')],
  ['hex', hex.replace(/../g, '\\x$&')],
  ['hex', dump.join('\r')],
])('reads %s, form %#', async (encoding, text) => {
  const reading = await look(text);
  expect(reading.readings[0].label).toBe(encoding);
  expect(await bytesOf(reading.blob)).toEqual(packed);
});

it.each([
  'ZV is a tag',
  content.toString('base64'),
  `789c${'e3'.repeat(30)}`,
  dump.toSpliced(1, 1).join('\n'),
])('leaves text alone unless it holds something known, case %#', async (text) =>
  expect((await look(text)).readings).toEqual([]),
);

it.each(['BZh9 is a magic', 'x^2 + y^2', 'ZSTD notes'])('takes "%s" as text', async (text) => {
  expect((await look(text)).choice.reason).toContain('only starts like');
});

it('leaves a damaged file to show its fault', async () => {
  expect((await look(deflateSync(content).subarray(0, 40))).format).toBe('zlib');
  expect((await look('BZh91AY&SY')).format).toBe('bzip2');
});

it('follows an extension only if the data decodes', async () => {
  expect((await look(brotliCompressSync(content), 'a.BR')).format).toBe('brotli');
  expect((await look(content, 'a.br')).format).toBeUndefined();
});

it('finds a format with no magic, and stops a bomb', async () => {
  const [best] = await tryAllFormats(deflateRawSync(content));
  expect(best).toEqual({
    format: 'deflate',
    outcome: 'clean',
    outputBytes: content.length,
  });
  expect((await tryAllFormats(deflateRawSync(Buffer.alloc(17 << 20))))[0].outcome).toBe('unfinished');
}, 30_000);

it('finds no format in noise', async () => {
  for (const byteCount of [64, 300, 5000]) expect(await tryAllFormats(noise(byteCount))).toEqual([]);
});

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

it('writes base64 and hex', () => {
  expect([encodeAsText(packed, 'base64'), encodeAsText(packed, 'hex')]).toEqual([base64, hex]);
});
