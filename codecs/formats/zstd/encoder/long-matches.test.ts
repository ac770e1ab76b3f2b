import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { GiB, KiB, MiB } from '../../../core/limits.ts';
import { resolveSettings } from '../../../core/resolve-settings.ts';
import {
  cutInto,
  decodeWith,
  encodeChunksWith,
  encodeWith,
  expectSameBytes,
} from '../../../testing/coders.ts';
import { anyData, noise } from '../../../testing/data.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { zstd } from '../descriptor.ts';
import { planFrame } from './frame-plan.ts';
import { edited } from './testing/edits.ts';
import { expectRestored } from './testing/frames.ts';

const old = noise(MiB);
const asPatch = { dictionary: old, dictionaryKind: 'raw' };

describe('long-distance matching', () => {
  it("finds a repeat beyond the level's window", async () => {
    const data = concatBytes([old, edited(old, 20)]);
    const frame = await encodeWith(zstd, data, { level: 1, longDistance: true });
    expect(frame.length).toBeLessThan(MiB + 1000);
    expectRestored(frame, data);
  });

  it('reaches as far as the window, and no further', async () => {
    const repeated = old.subarray(0, 20 * KiB);
    const sizeAtDistance = async (distance) => {
      const data = concatBytes([repeated, new Uint8Array(distance - repeated.length), repeated]);
      return (await encodeWith(zstd, data, { level: 1, longDistance: true, windowLog: 20 })).length;
    };
    expect(await sizeAtDistance(MiB)).toBeLessThan(21 * KiB);
    expect(await sizeAtDistance(MiB + 1)).toBeGreaterThan(40 * KiB);
  });

  it('goes on finding repeats while its window slides', async () => {
    const versions = [old.subarray(0, 700 * KiB)];
    while (versions.length < 10) versions.push(edited(versions.at(-1), 20, versions.length));
    const data = concatBytes(versions);
    const options = { level: 1, longDistance: true, windowLog: 20 };
    const frame = await encodeChunksWith(zstd, cutInto(data, 100_000), options);
    expect(frame.length).toBeLessThan(706 * KiB);
    expectRestored(frame, data);
  });
});

describe('a patch', () => {
  it('follows edits that lie closer together than a long match', async () => {
    const data = old.map((byte, index) => (index > 1000 && index % 20 === 0 ? 0 : byte));
    const frame = await encodeWith(zstd, data, { ...asPatch, level: 1, lowMemory: true });
    expect(frame.length).toBeLessThan(data.length / 20);
    expectRestored(frame, data, old);
  });

  it('follows insertions and deletions that lie closer together than its anchors', async () => {
    const editCount = 10_000;
    const data = edited(old, editCount);
    const frame = await encodeWith(zstd, data, { ...asPatch, level: 1, lowMemory: true });
    expect(frame.length).toBeLessThan(editCount * 16);
    expectRestored(frame, data, old);
  });

  it('of any old file is restored', async () => {
    const inputs = [anyData(60 * KiB), fc.nat(1000), fc.nat(), fc.integer({ min: 10, max: 18 })] as const;
    const property = fc.asyncProperty(...inputs, async (part, editCount, seed, windowLog) => {
      const dictionary = concatBytes([part, edited(part, 30, seed), [0]]);
      const data = edited(concatBytes([dictionary, part]), editCount, seed + 1);
      const options = {
        dictionary,
        dictionaryKind: 'raw',
        longDistance: true,
        level: 1,
        hashLog: 6,
        windowLog,
      };
      expectRestored(await encodeWith(zstd, data, options), data, dictionary);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('reaches the start of the old file from a small new one', async () => {
    const data = old.subarray(0, 900);
    const frame = await encodeWith(zstd, data, { ...asPatch, lowMemory: true });
    expect(frame.length).toBeLessThan(40);
    expectRestored(frame, data, old);
  });

  it('can be made from a stream of unknown size', async () => {
    const data = edited(old, 50);
    const frame = await encodeChunksWith(zstd, cutInto(data, 100_000), { ...asPatch, level: 1 });
    expect(frame.length).toBeLessThan(1500);
    expectRestored(frame, data, old);
  });

  it('has all of an old file of 1 GiB in reach, and refuses a larger one', () => {
    const settings = resolveSettings(zstd, 'encode', asPatch);
    expect(planFrame(settings, GiB, GiB)).toMatchObject({ windowLog: 30, long: { reachBytes: 2 * GiB } });
    expect(() => planFrame(settings, 100, GiB + 1)).toThrow(/old file of a patch is 1073741825 bytes/);
  });

  it.skipIf(lacksTool('zstd'))('goes both ways with zstd --patch-from, and is about as small', async () => {
    const data = edited(concatBytes([old.subarray(600 * KiB), old.subarray(0, 600 * KiB)]), 500);
    const ours = await encodeWith(zstd, data, asPatch);
    const theirs = runTool('zstd', ['-q', '--patch-from=old', '-c', 'new'], undefined, { old, new: data });
    expectSameBytes(runTool('zstd', ['-d', '--patch-from=old'], ours, { old }), data);
    expectSameBytes(await decodeWith(zstd, theirs, asPatch), data);
    expect(ours.length).toBeLessThan(theirs.length * 1.03);
  });
});
