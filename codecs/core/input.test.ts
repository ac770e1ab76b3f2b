import { expect, it } from 'vitest';
import { registry } from '../registry.ts';
import { decodeChunks, encodeChunks } from '../streams.ts';
import { cutInto, expectSameBytes, joinChunks } from '../testing/coders.ts';
import { utf8, wordy } from '../testing/data.ts';
import { Input } from './input.ts';

it('gives a chunk back, at the next push, only if no lasting view of it was handed out', () => {
  const input = new Input();
  const copied = [];
  input.onChunkCopied = (chunk) => copied.push(chunk.at(-1));
  for (const value of [1, 2, 3, 4]) input.push(new Uint8Array(100).fill(value));
  const target = new Uint8Array(110);
  input.takeInto(target, 0, 110);
  input.take(90);
  input.take(4);
  input.borrow(96);
  input.skip(100);
  expect(target).toEqual(new Uint8Array(110).fill(1).fill(2, 100));
  expect([input.offset, copied]).toEqual([400, []]);
  input.push(new Uint8Array(1));
  expect(copied).toEqual([1, 3, 4]);
});

it('keeps a chunk that was lent before a read went across its start', () => {
  const input = new Input();
  const copied = [];
  input.onChunkCopied = (chunk) => copied.push(chunk.at(-1));
  for (const value of [1, 2]) input.push(new Uint8Array(100).fill(value));
  input.take(80);
  expect([...input.borrow(21).subarray(19)]).toEqual([1, 2]);
  input.skip(99);
  input.push(new Uint8Array(1));
  expect(copied).toEqual([2]);
});

const data = Uint8Array.from([...wordy(140_000), ...utf8('\n')]);

/** Encodes and decodes in chunks, overwriting each that is given back, and counts those. */
async function codeWithReuse(format, original, chunkBytes, level = 'default') {
  const options = { format, size: original.length };
  const returned = { encode: 0, decode: 0 };
  const chunksOf = (bytes) => ReadableStream.from(cutInto(bytes.slice(), chunkBytes));
  const spoil = (direction) => (chunk) => (chunk.fill(0xaa), returned[direction]++);
  const file = await joinChunks(
    encodeChunks(format, chunksOf(original), { level, size: original.length }, spoil('encode')),
  );
  expectSameBytes(await joinChunks(decodeChunks(chunksOf(file), options, spoil('decode'))), original);
  return { ...returned, fileChunks: Math.ceil(file.length / chunkBytes) };
}

it.each(registry.formats)(
  '$id is not harmed when the chunks that it gave back are overwritten',
  async ({ id }) => {
    for (const level of ['fastest', 'default']) await codeWithReuse(id, data, 9000, level);
  },
);

it.each(['zstd', 'bzip2'])(
  '%s gives back nearly every chunk, and so needs no new memory for more',
  async (id) => {
    const { encode, decode, fileChunks } = await codeWithReuse(id, wordy(2_000_000), 100_000);
    expect(encode).toBeGreaterThanOrEqual(17);
    expect(decode).toBeGreaterThanOrEqual(fileChunks - 2);
  },
);
