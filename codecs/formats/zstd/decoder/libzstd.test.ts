/** Decodes what libzstd writes, whole and damaged. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import { decodeInChunks, decodeWith, expectSameBytes } from '../../../testing/coders.ts';
import { anyData, mixed, noise, wordy } from '../../../testing/data.ts';
import { expectSoundInspection } from '../../../testing/inspection.ts';
import { compress as libzstdCompress } from '../../../testing/libzstd.ts';
import { zstd } from '../descriptor.ts';

describe('frames from libzstd', () => {
  it('decode at any level, in chunks of any size', async () => {
    const level = fc.integer({ min: -3, max: 17 });
    await fc.assert(
      fc.asyncProperty(
        anyData(200_000),
        level,
        fc.integer({ min: 20, max: 70_000 }),
        async (data, level, chunkBytes) => {
          expectSameBytes(await decodeInChunks(zstd, libzstdCompress(data, level), chunkBytes), data);
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it('decode when the window has to move', async () => {
    const data = concatBytes(new Array(30).fill(mixed(400_000, 5)));
    expectSameBytes(await decodeWith(zstd, libzstdCompress(data, 1)), data);
  });

  it('are explained to the last bit', async () => {
    const data = concatBytes([wordy(150_000), noise(140_000), new Uint8Array(270_000)]);
    const { inspector, output } = await expectSoundInspection(zstd, libzstdCompress(data, 3));
    expectSameBytes(output, data);
    expect(inspector.outline.blocks.map(({ info }) => info.variant)).toContain('RLE');
  });

  it('never pass when cut', async () => {
    const frame = libzstdCompress(wordy(900), 5);
    for (let length = 0; length < frame.length; length++) {
      await expect(decodeWith(zstd, frame.subarray(0, length))).rejects.toMatchObject({ code: 'truncated' });
    }
  });

  it('fail with the same CodecError in decoding and in Inspect when a bit is flipped', async () => {
    const frame = libzstdCompress(wordy(1500), 5);
    let faults = 0;
    for (let bit = 0; bit < frame.length * 8; bit += bit < 600 ? 3 : 41) {
      const damaged = frame.map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
      const error = await decodeWith(zstd, damaged).then(
        () => undefined,
        (thrown) => thrown,
      );
      const { inspector } = await expectSoundInspection(zstd, damaged, {}, { mayBeDamaged: true });
      expect(inspector.error?.message).toBe(error?.message);
      if (error) expect(error).toBeInstanceOf(CodecError);
      if (error) faults++;
    }
    expect(faults).toBeGreaterThan(100);
  });
});
