import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeWith } from '../../testing/coders.ts';
import { anyData, fromHex, wordy } from '../../testing/data.ts';
import { descendants, expectSoundInspection } from '../../testing/inspection.ts';
import { lz4, lz4Block } from './descriptor.ts';

const leaves = ({ inspector }) =>
  [...descendants(inspector.root)]
    .filter((node) => !node.hasChildren)
    .map((node) => [node.label, node.startBit, node.value]);

it('names every field of a block', async () => {
  expect(leaves(await expectSoundInspection(lz4Block, fromHex('2f 6162 0200 03 10 63')))).toEqual([
    ['Token: match length', 0, 15],
    ['Token: literal length', 4, 2],
    ['Literals', 8, undefined],
    ['Offset', 24, 2],
    ['Match length bytes', 40, 3],
    ['Token: unused half', 48, 0],
    ['Token: literal length', 52, 1],
    ['Literals', 56, undefined],
  ]);
});

it('shows the offset that a damaged block stops at', async () => {
  const opened = await expectSoundInspection(
    lz4Block,
    fromHex('20 6162 0300 10 63'),
    {},
    { mayBeDamaged: true },
  );
  expect(opened.inspector.error.bitOffset).toBe(24);
  expect(leaves(opened).slice(-2)).toEqual([
    ['Offset', 24, 3],
    ['Not read', 40, undefined],
  ]);
});

it('explains frames with any options', async () => {
  const options = fc.record({
    linkedBlocks: fc.boolean(),
    blockChecksum: fc.boolean(),
    contentSize: fc.boolean(),
    blockSize: fc.constant(65536),
    dictionary: fc.constantFrom(undefined, wordy(500)),
  });
  await fc.assert(
    fc.asyncProperty(anyData(150_000), options, async (data, options) => {
      await expectSoundInspection(lz4, await encodeWith(lz4, data, options), options);
    }),
    { seed: 1, numRuns: 25 },
  );
});

it('opens a frame that is cut or flipped anywhere', async () => {
  const frame = await encodeWith(lz4, wordy(200), { blockChecksum: true, contentSize: true });
  for (let index = 4; index < frame.length; index++) {
    const flipped = frame.with(index, frame[index] ^ (1 << (index % 8)));
    for (const damaged of [frame.subarray(0, index), flipped]) {
      expect(
        (await expectSoundInspection(lz4, damaged, {}, { mayBeDamaged: true })).inspector.error,
      ).toBeDefined();
    }
  }
});
