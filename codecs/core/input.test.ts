import { expect, it } from 'vitest';
import { registry } from '../registry.ts';
import { encodeChunks } from '../streams.ts';
import { cutInto, decodeWith, expectSameBytes, joinChunks } from '../testing/coders.ts';
import { utf8, wordy } from '../testing/data.ts';
import { Input } from './input.ts';

it('gives a chunk back only if no view of it was handed out', () => {
  const input = new Input();
  const copied = [];
  input.onChunkCopied = (chunk) => copied.push(chunk.at(-1));
  for (const chunk of [
    [1, 2],
    [3, 4],
    [5, 6],
  ])
    input.push(Uint8Array.from(chunk));
  const target = new Uint8Array(6);
  input.takeInto(target, 0, 3);
  input.peek(1);
  input.takeInto(target, 3, 3);
  expect([[...target], copied]).toEqual([
    [1, 2, 3, 4, 5, 6],
    [2, 6],
  ]);
});

it.each(registry.formats)(
  '$id is not harmed when the chunks that it gave back are overwritten',
  async (format) => {
    const data = Uint8Array.from([...wordy(140_000), ...utf8('\n')]);
    const chunks = ReadableStream.from(cutInto(data.slice(), 9000));
    const file = await joinChunks(
      encodeChunks(format.id, chunks, { level: 'fastest', size: data.length }, (chunk) => chunk.fill(0)),
    );
    expectSameBytes(await decodeWith(format, file, { size: data.length }), data);
  },
);
