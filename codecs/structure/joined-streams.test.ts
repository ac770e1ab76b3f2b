import { deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../core/bytes.ts';
import { compress, decompress } from '../index.ts';
import { registry } from '../registry.ts';
import { decodeChunks } from '../streams.ts';
import { noise, utf8, wordy } from '../testing/data.ts';

const [first, second] = [wordy(700), utf8('the second stream\n'.repeat(9))];
const formats = registry.formats.filter(({ options }) => options.some(({ key }) => key === 'recover'));

async function read(format, pieces, { chunkBytes = Infinity, ...options } = {}) {
  const file = concatBytes(pieces);
  async function* chunks() {
    for (let at = 0; at < file.length; at += chunkBytes) yield file.slice(at, at + chunkBytes);
  }
  const [output, notices] = [[], []];
  const settings = { format, recover: true, onNotice: (_, notice) => notices.push(notice), ...options };
  for await (const chunk of decodeChunks(chunks(), settings)) output.push(chunk.slice());
  return { output: concatBytes(output), notices: notices.filter(({ kind }) => kind !== 'reshaped') };
}

describe.each(formats)('$id', ({ id }) => {
  const streams = () => Promise.all([compress(id, first), compress(id, second)]);

  it.each([0, 1, 15, 513, 70_001])('reads on past %i zeros', async (zeroCount) => {
    const [a, b] = await streams();
    for (const chunkBytes of [Infinity, zeroCount > 1000 ? 999 : 1]) {
      const { output, notices } = await read(id, [a, new Uint8Array(zeroCount), b, utf8('\r\n'), a], {
        chunkBytes,
      });
      expect(output).toEqual(concatBytes([first, second, first]));
      expect(new Set(notices.map(({ kind }) => kind))).toEqual(new Set(['joined-streams']));
      expect(notices.at(-1)).toMatchObject({
        nextStreamBit: 8 * (a.length + zeroCount + b.length + 2),
        outputOffset: first.length + second.length,
      });
    }
  });

  // Nothing marks the end of an LZF file, so stray bytes are a damaged block.
  it.runIf(id !== 'lzf')('finds no stream in noise', async () => {
    const [a] = await streams();
    const junk = noise(6000);
    for (let at = 0; at < 200; at++) {
      const { output, notices } = await read(id, [a, junk.subarray(at * 7, at * 7 + 4 + ((at * at) % 3000))]);
      expect([output.length, notices.map(({ kind }) => kind)]).toEqual([first.length, ['trailing-bytes']]);
    }
  });

  it.runIf(!['deflate', 'brotli', 'lzma', 'lzw', 'quicklz', 'lzf'].includes(id))(
    'calls a gap that could hold content a loss, and a cut a cut',
    async () => {
      const [a, b] = await streams();
      const { output, notices } = await read(id, [a, utf8('junk'), noise(70_000), b]);
      expect(output).toEqual(concatBytes([first, second]));
      expect(notices).toMatchObject([
        { kind: 'lost-data', startBit: a.length * 8, outputOffset: first.length },
      ]);
      const cut = [a, utf8('\n'), a.subarray(0, -30)];
      await expect(read(id, cut, { recover: id !== 'bzip2', readOn: true })).rejects.toMatchObject({
        code: 'truncated',
      });
    },
  );
});

it('names the next stream without reading it, unless asked', async () => {
  const member = gzipSync(first);
  const { output, notices } = await read('gzip', [member, new Uint8Array(512), gzipSync(second)], {
    recover: false,
  });
  expect(output).toEqual(first);
  expect(notices).toMatchObject([{ kind: 'trailing-bytes', nextStreamBit: (member.length + 512) * 8 }]);
  expect(notices[0].message).toContain(`another gzip member at byte ${member.length + 512}`);
});

it('passes over a magic that starts no stream', async () => {
  const { output } = await read('gzip', [
    gzipSync(first),
    utf8('x'),
    [0x1f, 0x8b, 8],
    noise(50),
    gzipSync(second),
  ]);
  expect(output).toEqual(concatBytes([first, second]));
});

it('joins many short streams that have no magic', async () => {
  const words = Array.from({ length: 40 }, (_, index) => `message ${index};`);
  const file = concatBytes(words.map((word, index) => deflateRawSync(word, { level: index % 2 })));
  expect(await decompress(file, { format: 'deflate', recover: true })).toEqual(utf8(words.join('')));
});
