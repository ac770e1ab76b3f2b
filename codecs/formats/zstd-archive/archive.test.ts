import { decompress as unzstd } from 'fzstd';
import { beforeAll, describe, expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import {
  cutInto,
  decodeInChunks,
  decodeWith,
  encodeChunksWith,
  encodeWith,
  expectSameBytes,
} from '../../testing/coders.ts';
import { fromHex, utf8, wordy } from '../../testing/data.ts';
import { describeVectorInspections, expectSoundInspection } from '../../testing/inspection.ts';
import { compress as libzstd } from '../../testing/libzstd.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { zstdArchive } from './descriptor.ts';

const text = wordy(5000);
let frame;
beforeAll(async () => {
  frame = libzstd(text, 5);
});

function archive(length, compressedLength, ...pieces) {
  const sizes = new Uint8Array(new BigUint64Array([BigInt(length), BigInt(compressedLength)]).buffer);
  return concatBytes([fromHex('5A535444 10000000'), sizes, ...pieces]);
}

async function decodeWithNotices(file) {
  const notices = [];
  const output = await decodeInChunks(zstdArchive, file, 7, { onNotice: (message) => notices.push(message) });
  await expectSoundInspection(zstdArchive, file);
  return { output, notices };
}

describeVectors(zstdArchive);
describeVectorInspections(zstdArchive);

describe('zstd-archive', () => {
  it('writes both sizes before a frame that another decoder reads', async () => {
    const data = wordy(300_000);
    for (const file of [
      await encodeWith(zstdArchive, data),
      await encodeChunksWith(zstdArchive, cutInto(data, 999)),
    ]) {
      expectSameBytes(file.subarray(0, 24), archive(data.length, file.length - 24));
      expectSameBytes(unzstd(file.subarray(24)), data);
    }
  });

  it('reads a tiny file, and one of several frames', async () => {
    expect(await decodeWith(zstdArchive, archive(1, 10, fromHex('28B52FFD 0048 090000 41')))).toEqual(
      utf8('A'),
    );
    const twice = await decodeWithNotices(archive(10_000, 2 * frame.length, frame, frame));
    expect(twice).toEqual({ output: concatBytes([text, text]), notices: [] });
  });

  it('keeps empty input, and warns that the original reader would not', async () => {
    const notices = [];
    const file = await encodeWith(zstdArchive, new Uint8Array(0), {
      onNotice: (message) => notices.push(message),
    });
    expect(notices).toEqual([expect.stringContaining('refuses an empty archive')]);
    expect(await decodeWith(zstdArchive, file)).toHaveLength(0);
  });

  it('tells of what the original reader ignores', async () => {
    const { output, notices } = await decodeWithNotices(archive(5000, 77, frame, utf8('extra')));
    expectSameBytes(output, text);
    expect(notices).toEqual([
      `CompressedLength is 77, but the stream takes ${frame.length} bytes`,
      expect.stringContaining('Ignored 5 bytes after the compressed data'),
    ]);
  });

  it.each([
    [2 ** 60, 9, 'but the stream holds 5000 bytes (at byte 8)'],
    [4000, 9, 'Length is 4000, but the stream holds 5000 bytes (at byte 8)'],
    [0, 9, 'Length is 0, but the stream holds 5000 bytes'],
    [5000, 0, 'CompressedLength is 0'],
  ])('refuses Length %d with CompressedLength %d', async (length, compressedLength, message) => {
    await expect(decodeWith(zstdArchive, archive(length, compressedLength, frame))).rejects.toThrow(message);
  });

  it('refuses a file that is cut anywhere', async () => {
    const file = await encodeWith(zstdArchive, wordy(60));
    for (let length = 0; length < file.length; length++) {
      await expect(decodeWith(zstdArchive, file.subarray(0, length))).rejects.toMatchObject({
        code: 'truncated',
      });
    }
  });
});
