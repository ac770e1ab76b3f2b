import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { decodeInChunks, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { utf8, wordy } from '../../testing/data.ts';
import { expectSoundInspection, inspectWith } from '../../testing/inspection.ts';
import { runParallel } from '../../testing/parallel.ts';
import { BLOCK_MARKER } from './constants.ts';
import { bzip2 } from './descriptor.ts';
import { spellingMarker, withBitFlipped } from './testing/files.ts';
import { peerCompress } from './testing/peers.ts';

async function sample(data) {
  const file = peerCompress(data, 1);
  const blocks = (await inspectWith(bzip2, file)).inspector.outline.blocks.map(({ info }) => info);
  const without = (...lost) =>
    concatBytes(
      blocks.flatMap((block, index) =>
        lost.includes(index) ? [] : [data.subarray(block.outputStart, block.outputEnd)],
      ),
    );
  return { data, file, blocks, without };
}

/** Recovers whole, in chunks and on several workers, which must all agree. Returns the notices. */
async function expectRecovered(file, expected) {
  const [whole, chunked, parallel] = [[], [], []];
  const options = (notices) => ({ recover: true, onNotice: (text) => notices.push(text) });
  expectSameBytes(await decodeWith(bzip2, file, options(whole)), expected);
  expectSameBytes(await decodeInChunks(bzip2, file, 701, options(chunked)), expected);
  expectSameBytes((await runParallel(bzip2, 'decode', file, 2, options(parallel))).output, expected);
  expect([chunked, parallel]).toEqual([whole, whole]);
  return whole;
}

const { data, file, blocks, without } = await sample(wordy(330_000));

describe('bzip2 recovery', () => {
  it('says nothing about an intact file', async () => {
    expect(await expectRecovered(file, data)).toEqual([]);
  });

  it('loses only the damaged block, and says which bytes that is', async () => {
    const depth = fc.oneof(fc.nat(300), fc.nat(4000), fc.nat(50_000));
    await fc.assert(
      fc.asyncProperty(fc.nat(3), depth, async (index, bit) => {
        const { startBit, endBit, outputStart } = blocks[index];
        const damaged = withBitFlipped(file, startBit + bit);
        fc.pre(
          await decodeWith(bzip2, damaged).then(
            () => false,
            () => true,
          ),
        );
        const bytes = `bytes ${Math.floor(startBit / 8)} to ${Math.ceil(endBit / 8) - 1} of the file`;
        const start = `Lost block ${index} of stream 0: skipped ${bytes}, up to the next marker. What they held is missing at offset ${outputStart} of the output.`;
        expect(await expectRecovered(damaged, without(index))).toEqual([expect.stringContaining(start)]);
      }),
      { seed: 3, numRuns: 15 },
    );
  });

  it('names each of two damaged neighbours', async () => {
    const damaged = withBitFlipped(withBitFlipped(file, blocks[1].startBit + 50), blocks[2].startBit + 50);
    const notices = await expectRecovered(damaged, without(1, 2));
    expect(notices.map((text) => text.split(':')[0])).toEqual([
      'Lost block 1 of stream 0',
      'Lost block 2 of stream 0',
    ]);
  });

  it('goes back for a block that the damaged one was read into', async () => {
    const cut = Math.floor(blocks[2].startBit / 8);
    await expectRecovered(concatBytes([file.subarray(0, cut - 5000), file.subarray(cut)]), without(1));
  });

  it('does not count a marker that a damaged block spells', async () => {
    const spelt = await sample(spellingMarker(BLOCK_MARKER, 250_000));
    const damaged = withBitFlipped(spelt.file, spelt.blocks[1].startBit + 50);
    expect(await expectRecovered(damaged, spelt.without(1))).toHaveLength(1);
  });

  it('keeps what comes before a cut, and after a lost start', async () => {
    expect(await expectRecovered(file.subarray(0, -100), without(3))).toEqual([
      expect.stringMatching(/^Lost block 3.*up to its end/),
    ]);
    expect(await expectRecovered(file.subarray(100), without(0))).toEqual([
      expect.stringMatching(/^Lost the start of stream 0/),
    ]);
  });

  it('tells a damaged trailer from a lost block', async () => {
    const { endBit } = blocks[3];
    expect(await expectRecovered(withBitFlipped(file, endBit + 3), data)).toEqual([
      expect.stringMatching(/^Lost the trailer/),
    ]);
    expect(await expectRecovered(withBitFlipped(file, endBit + 50), data)).toEqual([
      expect.stringMatching(/^Every block of stream 0 is intact/),
    ]);
  });

  it('reads on past junk between streams, and is advised for it', async () => {
    const word = await encodeWith(bzip2, utf8('word'));
    const joined = concatBytes([word, utf8('junk'), word]);
    const notices = [];
    await decodeWith(bzip2, joined, { onNotice: (text) => notices.push(text) });
    expect(notices).toEqual([expect.stringContaining('recover option')]);
    await expectRecovered(joined, utf8('wordword'));
  });

  it('fails when nothing can be saved', async () => {
    await expect(decodeWith(bzip2, file.subarray(0, 500), { recover: true })).rejects.toMatchObject({
      code: 'truncated',
    });
    await expect(decodeWith(bzip2, wordy(500), { recover: true })).rejects.toMatchObject({ code: 'corrupt' });
  });

  it('shows the skipped bits and the later blocks in Inspect', async () => {
    const damaged = withBitFlipped(file, blocks[1].startBit + 9000);
    const { inspector } = await expectSoundInspection(bzip2, damaged, { recover: true });
    const { startBit, endBit } = inspector.root
      .children()[0]
      .children()
      .find(({ kind }) => kind === 'skipped-bits');
    expect([startBit, endBit]).toEqual([blocks[1].startBit, blocks[1].endBit]);
    expect(inspector.outline.blocks).toHaveLength(3);
  });
});
