import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../core/random.ts';
import { zstdPatch } from '../formats/zstd-patch/descriptor.ts';
import { openSeekable } from '../formats/zstd/index.ts';
import { compress, decompress, detect, inspect } from '../index.ts';
import { descendants, expectSoundInspection } from '../testing/inspection.ts';
import { lacksTool, runTool } from '../testing/tools.ts';
import { applyPatch, createPatch } from './index.ts';

function noise(length, seed) {
  const random = seededRandom(seed);
  return Buffer.from(Uint8Array.from({ length }, () => random() * 256));
}
const collect = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());
const reader = (bytes) => ({ size: bytes.length, read: async (start, end) => bytes.subarray(start, end) });
const sha256 = (bytes) => createHash('sha256').update(bytes).digest();

const oldFile = noise(400_000, 1);
const newFile = Buffer.concat([oldFile.subarray(300_001), noise(1000, 2), oldFile.subarray(7, 250_000)]);
const LAYOUTS = [
  ['one frame', {}],
  ['stretches', { stretchSize: 65536 }],
];

describe.each(LAYOUTS)('a patch of %s', (_, options) => {
  const made = collect(createPatch(oldFile, newFile, options));

  it('finds moved content, and is the same from every kind of file', async () => {
    const patch = await made;
    expect(patch.length).toBeLessThan(1600);
    expect(detect(patch)).toBe('zstd-patch');
    for (const wrap of [reader, (bytes) => new Blob([bytes])]) {
      expect(await collect(createPatch(wrap(oldFile), wrap(newFile), options))).toEqual(patch);
      expect(newFile.equals(await collect(applyPatch(wrap(oldFile), wrap(patch))))).toBe(true);
    }
    expect(newFile.equals(await decompress(patch, { dictionary: oldFile }))).toBe(true);
    await expectSoundInspection(zstdPatch, patch, { dictionary: oldFile });
  });

  it('refuses the wrong old file before any output, even if it differs only where nothing is copied', async () => {
    const other = Buffer.from(oldFile);
    other[280_000] ^= 1;
    for (const wrong of [other, oldFile.subarray(1), new Uint8Array(0)]) {
      const first = applyPatch(wrong, await made)
        .getReader()
        .read();
      await expect(first).rejects.toMatchObject({
        code: 'dictionary',
        message: expect.stringContaining('wrong old file'),
      });
    }
  });

  it('never gives a whole file from a cut, flipped or lengthened patch', async () => {
    const small = oldFile.subarray(0, 9000);
    const target = Buffer.concat([small.subarray(4000), small.subarray(0, 3900)]);
    const patch = await collect(createPatch(small, target, { stretchSize: options.stretchSize && 4096 }));
    const spoilt = [Buffer.concat([patch, Buffer.of(0)])];
    for (let index = 0; index < patch.length; index++) {
      spoilt.push(
        patch.subarray(0, index),
        patch.map((byte, at) => (at === index ? byte ^ 2 : byte)),
      );
    }
    for (const each of spoilt) {
      const chunks = [];
      try {
        for await (const chunk of applyPatch(small, each)) chunks.push(chunk);
      } catch (error) {
        expect(error.name).toBe('CodecError');
        expect(Buffer.concat(chunks).length).toBeLessThan(target.length);
        continue;
      }
      expect(each.length).toBe(patch.length);
      expect(target.equals(Buffer.concat(chunks))).toBe(true);
    }
  });

  it('reports progress up to 1, stops on a signal, and keeps to a limit', async () => {
    const reports = [];
    const patch = await collect(
      createPatch(oldFile, newFile, { ...options, onProgress: (each) => reports.push(each) }),
    );
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((first, second) => first - second));
    expect(reports.at(-1)).toEqual({ fraction: 1, bytesWritten: patch.length });
    for (const [call, second] of [
      [createPatch, newFile],
      [applyPatch, patch],
    ]) {
      const controller = new AbortController();
      const stream = call(oldFile, second, {
        ...options,
        signal: controller.signal,
        onProgress: () => controller.abort(),
      });
      await expect(collect(stream)).rejects.toMatchObject({ name: 'AbortError' });
    }
    await expect(collect(applyPatch(oldFile, patch, { maxOutputSize: 9 }))).rejects.toMatchObject({
      code: 'limit',
    });
  });

  it('restores any rearrangement, empty files included', async () => {
    const cut = fc.tuple(fc.nat(60_000), fc.nat(9000));
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(0, 1, 8192, 50_000),
        fc.array(cut, { maxLength: 6 }),
        async (size, cuts) => {
          const from = oldFile.subarray(0, size);
          const to = Buffer.concat(cuts.map(([start, length]) => oldFile.subarray(start, start + length)));
          const patch = await collect(createPatch(from, to, { stretchSize: options.stretchSize && 4096 }));
          expect(to.equals(await collect(applyPatch(from, patch)))).toBe(true);
        },
      ),
      { seed: 19, numRuns: 30 },
    );
  });
});

it('follows a copy that is edited every 200 bytes', async () => {
  const edited = Buffer.concat([oldFile.subarray(200_000), oldFile.subarray(0, 200_000)]).map(
    (byte, index) => (index % 200 ? byte : ~byte),
  );
  const [whole, cut] = await Promise.all(
    LAYOUTS.map(([, options]) => collect(createPatch(oldFile, edited, options))),
  );
  expect(cut.length).toBeLessThan(whole.length * 1.2);
});

it('explains the stretches without the old file', async () => {
  const inspection = await inspect(await collect(createPatch(oldFile, newFile, LAYOUTS[1][1])));
  expect(inspection.error.message).toContain('old file of 400000 bytes');
  expect([...descendants(inspection.root)].map(({ label }) => label)).toContain('Ranges for stretch 5');
});

it('applies a bare zstd patch, and says if it has no checksum', async () => {
  const patch = await compress('zstd', newFile, {
    dictionary: oldFile,
    dictionaryKind: 'raw',
    checksum: false,
  });
  const kinds = [];
  const made = await collect(applyPatch(oldFile, patch, { onNotice: (_, { kind }) => kinds.push(kind) }));
  expect([newFile.equals(made), kinds]).toEqual([true, ['no-checksum']]);
});

it('refuses bad arguments at once, and a short read when it happens', async () => {
  expect(() => createPatch('old', newFile)).toThrow(/old file/);
  expect(() => createPatch(oldFile, newFile, { stretchSize: 5000 })).toThrow(/power of two/);
  expect(() => applyPatch(oldFile, { size: -1, read() {} })).toThrow(/size of the patch/);
  const short = { ...reader(newFile), size: newFile.length + 1 };
  await expect(collect(createPatch(oldFile, short))).rejects.toThrow(/Reading the new file/);
});

it('opens a seekable file through size and read', async () => {
  const file = await openSeekable(reader(await compress('zstd', newFile, { seekableFrameSize: 65536 })));
  expect(Buffer.from(await file.read(70_000, 70_100))).toEqual(newFile.subarray(70_000, 70_100));
});

describe.skipIf(lacksTool('zstd'))('the zstd tool', () => {
  const zstd = (old, input, flags) =>
    runTool('zstd', ['-c', ...flags, '--patch-from=old', 'input'], undefined, { old, input });

  it('applies our one frame, and we apply its', async () => {
    expect(newFile.equals(zstd(oldFile, await collect(createPatch(oldFile, newFile)), ['-d']))).toBe(true);
    expect(newFile.equals(await collect(applyPatch(oldFile, zstd(oldFile, newFile, []))))).toBe(true);
  });

  it('decodes each stretch, read as docs/patches.md says', async () => {
    const patch = await collect(createPatch(oldFile, newFile, LAYOUTS[1][1]));
    const hashOf = (file) =>
      sha256(
        Buffer.concat(
          Array.from({ length: Math.ceil(file.length / 65536) }, (_, index) =>
            sha256(file.subarray(index * 65536, (index + 1) * 65536)),
          ),
        ),
      );
    expect(patch.toString('hex', 0, 16)).toBe('5b2a4d185c000000424c505401011000');
    expect(patch.subarray(32, 96)).toEqual(Buffer.concat([hashOf(oldFile), hashOf(newFile)]));
    const stretches = [];
    for (let offset = 100; offset < patch.length;) {
      const frameStart = offset + 8 + patch.readUInt32LE(offset + 4);
      const frameEnd = frameStart + patch.readUInt32LE(offset + 8);
      const number = () => (patch[offset] < 128 ? patch[offset++] : patch[offset++] - 128 + 128 * number());
      const ranges = [];
      offset += 12;
      for (let end = 0; offset < frameStart;) {
        const start = end + number();
        ranges.push(oldFile.subarray(start, (end = start + number())));
      }
      stretches.push(zstd(Buffer.concat(ranges), patch.subarray(frameStart, (offset = frameEnd)), ['-d']));
    }
    expect(newFile.equals(Buffer.concat(stretches))).toBe(true);
  });
});

// Users store patches, so these bytes never change.
it.each([
  [
    'one frame',
    'WypNGFwAAABCTFBUAQAYAHUiAAAAAAAAjR4AAAAAAAD4HkQMbmC0Ro+QFKeSlmgp1YypB0EteYyAqzyM3B/3rtD3GtXDj9qObTE757yGqfQvAv+jChx57dRWYHuuDS84vceF2Si1L/1kjR11AAAAAgC1a6rVB2nBlv4AAYK1juk=',
  ],
  [
    'stretches',
    'WypNGFwAAABCTFBUAQEMAHUiAAAAAAAAjR4AAAAAAAA4jaE5IQjJa6Y/XhP9UxQqQtFrzkTCBm75BFomPxIrqKvmE+CvkN2dQ8/CjIi622ImHun2jXAg+xj3JmQQFyNZr00iRlwqTRgLAAAAFwAAAADNAtMcgCAotS/9ZAAPTQAAAAEA/R8A/wABvkasrlwqTRgLAAAAGwAAAAC4F+gn1QUotS/9ZI0NbQAAAAIAtSuL44M0bJUAAp/ZxPs=',
  ],
])('applies a stored patch of version 1: %s', async (_, stored) => {
  const from = Buffer.from(
    Array.from({ length: 1500 }, (_, index) => (index * index * 7919) % 100003).join(),
  );
  const made = await collect(applyPatch(from, Buffer.from(stored, 'base64')));
  expect(made.equals(Buffer.concat([from.subarray(4000), from.subarray(0, 3000)]))).toBe(true);
});
