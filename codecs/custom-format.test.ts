import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { concatBytes } from './core/bytes.ts';
import {
  compress,
  compressStream,
  decompress,
  decompressStream,
  detect,
  inspect,
  listFormats,
  registerFormat,
} from './index.ts';
import { registry } from './registry.ts';
import { cutInto, expectSameBytes, joinChunks } from './testing/coders.ts';
import { utf8, wordy } from './testing/data.ts';

// Test files share their modules, and so the registry.
const builtIn = { formats: [...registry.formats], magics: [...registry['magics']] };
afterAll(() => void Object.assign(registry, builtIn));

const data = wordy(5000);
const through = (stream, bytes) => joinChunks(ReadableStream.from(cutInto(bytes, 7)).pipeThrough(stream));
const magic = utf8('a magic of some length');
const boxed = registerFormat({
  id: 'x-boxed',
  magic,
  levels: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  compress: (bytes, { level }) => concatBytes([magic, deflateRawSync(bytes, { level })]),
  decompress: (file) => inflateRawSync(file.subarray(magic.length)),
});
const wrapped = registerFormat({
  id: 'x-wrapped',
  magic: [0x1f, 0x8b, 0x77],
  compress: async (bytes, options) =>
    concatBytes([[0x1f, 0x8b, 0x77], await compress('zstd', bytes, options)]),
  decompress: (file, options) => decompress(file.subarray(3), options),
});

it.each([boxed, wrapped])('%s is detected, and coded in arrays and streams', async (id) => {
  const file = await compress(id, data, { signal: new AbortController().signal });
  expect(detect(file)).toBe(id);
  expectSameBytes(await decompress(file), data);
  expectSameBytes(await decompress(file, { format: id }), data);
  expectSameBytes(await through(compressStream(id), data), file);
  expectSameBytes(await through(decompressStream(), file), data);
  await expect(decompress(file, { maxOutputSize: 4999 })).rejects.toMatchObject({ code: 'limit' });
  expect((await inspect(file)).error.code).toBe('unsupported');
});

it('has its levels listed, named and passed on', async () => {
  expect(Object.values(listFormats().find(({ id }) => id === boxed).namedLevels)).toEqual([1, 3, 5, 7, 9]);
  const file = await compress(boxed, data, { effort: 0 });
  expectSameBytes(file.subarray(magic.length), deflateRawSync(data, { level: 1 }));
  await expect(compress(boxed, data, { level: 10 })).rejects.toThrow('1 to 9');
});

it("passes on a function's error, and refuses what it must not return", async () => {
  await expect(decompress(Uint8Array.of(0x1f, 0x8b, 0x77, 1))).rejects.toMatchObject({
    code: 'unknown-format',
  });
  await expect(decompress(data, { format: boxed })).rejects.toThrow('does not start with the magic');
  const id = registerFormat({
    id: 'x-bad',
    magic: [1, 1],
    compress: (bytes) => bytes,
    decompress: () => 'text',
  });
  await expect(compress(id, data)).rejects.toThrow('does not start with its magic');
  await expect(decompress(Uint8Array.of(1, 1))).rejects.toThrow('must be a Uint8Array');
  const readOnly = registerFormat({ id: 'x-read', magic: [1, 2], decompress: (file) => file });
  await expect(compress(readOnly, data)).rejects.toMatchObject({ code: 'unsupported' });
});

it.each([
  [{ id: 'zstd' }, 'registered twice'],
  [{ id: 7 }, 'The id is 7'],
  [{ magic: [0x1f, 0x8b] }, 'gzip already has'],
  [{ magic: [] }, '1 to 64 bytes'],
  [{ magic: [256] }, '1 to 64 bytes'],
  [{ magic: 'MINE' }, '1 to 64 bytes'],
  [{ magic: [0x50, 0x2a, 0x4d, 0x18] }, 'skippable'],
  [{ decompress: undefined }, 'a function'],
  [{ levels: [1, 1] }, 'different whole numbers'],
  [{ levels: [1, 2], defaultLevel: 3 }, 'one of 1, 2'],
])('refuses %j, and registers nothing', (change, message) => {
  const before = listFormats().length;
  expect(() => registerFormat({ id: 'x-new', magic: [9, 9], decompress: (file) => file, ...change })).toThrow(
    expect.objectContaining({ code: 'bad-option', message: expect.stringContaining(message) }),
  );
  expect(listFormats()).toHaveLength(before);
});
