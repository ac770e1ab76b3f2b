import { decompress as fzstdDecompress } from 'fzstd';
import { describe, expect, it } from 'vitest';
import { concatBytes } from './core/bytes.ts';
import { NAMED_LEVELS } from './core/levels.ts';
import {
  CodecError,
  compress,
  compressStream,
  decompress,
  decompressStream,
  detect,
  inspect,
} from './index.ts';
import { registry } from './registry.ts';
import { cutInto, expectSameBytes, joinChunks } from './testing/coders.ts';
import { fromHex, utf8, wordy } from './testing/data.ts';

const data = wordy(300_000);
const through = (stream, chunks) => joinChunks(ReadableStream.from(chunks).pipeThrough(stream));
/** A frame of RLE blocks that never ends: each four bytes are 128 KiB. */
const bomb = concatBytes([fromHex('28b52ffd 00 38'), ...new Array(100_000).fill(fromHex('020010 00'))]);

describe('arrays', () => {
  it.each(registry.formats)('$id has five named levels, in order', ({ levels }) => {
    const places = NAMED_LEVELS.map((name) => levels.values.indexOf(levels.named[name]));
    expect(places).not.toContain(-1);
    expect(places).toEqual(places.toSorted((first, second) => first - second));
  });

  it('detects, and decodes behind a skippable frame', async () => {
    const file = concatBytes([fromHex('502a4d18 01000000 00'), await compress('lz4', data)]);
    expect(detect(file)).toBe('lz4');
    expectSameBytes(await decompress(file), data);
    expectSameBytes(
      await through(decompressStream(), [...cutInto(file.subarray(0, 40), 1), file.subarray(40)]),
      data,
    );
  });

  it.each([
    ['an unknown format', () => compress('nope', data), 'unknown-format'],
    ['plain text', () => decompress(data), 'unknown-format'],
    ['a level that does not exist', () => compress('zstd', data, { level: 99 }), 'bad-option'],
    ['an option of the wrong type', () => compress('zstd', data, { checksum: 'no' }), 'bad-option'],
    ['a negative limit', () => decompress(bomb, { maxOutputSize: -1 }), 'bad-option'],
    ['a string as data', () => compress('zstd', 'text'), 'bad-option'],
    ['too much output', () => decompress(bomb, { maxOutputSize: 1e6 }), 'limit'],
  ])('refuses %s', async (_, call, code) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CodecError);
    expect(error.code).toBe(code);
  });

  it('reports progress, and stops when aborted', async () => {
    const controller = new AbortController();
    const written = [];
    const onProgress = ({ bytesWritten }) => written.push(bytesWritten) === 2 && controller.abort();
    await expect(decompress(bomb, { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(written).toEqual([131072, 262144]);
  });

  it('inspects', async () => {
    const file = await compress('zstd', utf8('abcdefgh'.repeat(20)));
    const { root, error, sequences } = await inspect(file);
    expect([error, root.endBit, root.children()[0].label]).toEqual([undefined, file.length * 8, 'Frame 0']);
    expect([...sequences()].reduce((sum, each) => sum + each.literalLength + each.matchLength, 0)).toBe(160);
  });
});

describe('streams', () => {
  it('are TransformStreams that an independent decoder can follow', async () => {
    const stream = compressStream('zstd');
    expect(stream).toBeInstanceOf(TransformStream);
    expectSameBytes(fzstdDecompress(await through(stream, cutInto(data, 7000))), data);
  });

  it('with flush, hand each chunk on before the next is written', async () => {
    const encoder = compressStream('zstd', { flush: true });
    const reader = encoder.readable.pipeThrough(decompressStream()).getReader();
    const writer = encoder.writable.getWriter();
    for (const message of ['a first message', 'b']) {
      void writer.write(utf8(message));
      expect((await reader.read()).value).toEqual(utf8(message));
    }
  });

  it('make output only as fast as it is read', async () => {
    let bytesWritten = 0;
    const stream = decompressStream({ onProgress: (progress) => (bytesWritten = progress.bytesWritten) });
    const reader = ReadableStream.from([bomb]).pipeThrough(stream).getReader();
    await reader.read();
    await new Promise((resolve) => setTimeout(resolve, 10));
    await reader.cancel();
    expect(bytesWritten).toBe(131072);
  });

  it('fail on cut input, on a wrong size and on an abort', async () => {
    const file = await compress('zstd', data);
    await expect(through(decompressStream(), [file.subarray(0, -1)])).rejects.toMatchObject({
      code: 'truncated',
    });
    await expect(through(compressStream('zstd', { size: 5 }), [utf8('four')])).rejects.toMatchObject({
      code: 'bad-option',
    });
    await expect(through(decompressStream({ signal: AbortSignal.abort() }), [file])).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});
