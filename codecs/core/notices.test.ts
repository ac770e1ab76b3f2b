import { expect, it } from 'vitest';
import { compress, decompress } from '../index.ts';
import { utf8, wordy } from '../testing/data.ts';
import { concatBytes } from './bytes.ts';
import { keepNotice } from './notices.ts';

it.each(['gzip', 'zlib', 'deflate', 'bzip2', 'lzop', 'lzw', 'zstd-archive', 'dcl', 'quicklz'])(
  'places the bytes that follow %s data',
  async (format) => {
    const file = await compress(format, wordy(500));
    const calls = [];
    await decompress(concatBytes([file, utf8('extra')]), { format, onNotice: (...call) => calls.push(call) });
    const message = expect.stringMatching(/^Ignored 5 bytes after/);
    const span = { startBit: file.length * 8, endBit: (file.length + 5) * 8 };
    expect(calls).toEqual([[message, { kind: 'trailing-bytes', message, ...span }]]);
  },
);

it('keeps a short list without repeats, and the first notice of every kind', () => {
  const many = Array.from({ length: 60 }, (_, index) => ({ kind: 'unverified', message: `${index >> 1}` }));
  const loss = { kind: 'lost-data', message: 'lost' };
  const kept = [...many, loss].reduce(keepNotice, []);
  expect(kept).toEqual([...many.filter((_, index) => index % 2 === 0).slice(0, 20), loss]);
});
