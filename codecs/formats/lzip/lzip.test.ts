import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { decodeInChunks, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { mixed, noise, utf8, wordy } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import { lacksTool, runTool } from '../../testing/tools.ts';
import { lzip } from './descriptor.ts';

const text = wordy(300);
const packed = await encodeWith(lzip, text, { level: 0 });
const flipped = (index) => packed.with(index, packed.at(index) ^ 0x10);

describe('lzip', () => {
  it('joins members, of either version, and passes over trailing data with a notice', async () => {
    const file = concatBytes([packed, packed.with(4, 0).subarray(0, -8), utf8('signature')]);
    const { inspector, output } = await expectSoundInspection(lzip, file);
    expectSameBytes(output, concatBytes([text, text]));
    expect(inspector.notices.map(({ kind }) => kind)).toContain('trailing-bytes');
    expectSameBytes(await decodeInChunks(lzip, file, 1), output);
  });

  it.each([
    ['checksum', 'CRC32', flipped(-20), packed.length - 20],
    ['corrupt', 'Data size', flipped(-16), packed.length - 16],
    ['corrupt', 'Member size', flipped(-8), packed.length - 8],
    ['unsupported', 'version 17', flipped(4), 4],
    ['corrupt', '4 KiB to 512 MiB', flipped(5), 5],
    ['corrupt', 'letters LZIP', concatBytes([packed, flipped(2)]), packed.length],
  ])('gives a %s error: %s', async (code, words, file, offset) => {
    await expect(decodeWith(lzip, file)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
      bitOffset: offset * 8,
    });
  });

  it('can pass over a wrong checksum', async () => {
    expectSameBytes(await decodeWith(lzip, flipped(-20), { checksum: false }), text);
  });
});

describe.skipIf(lacksTool('lzip'))('the lzip tool', () => {
  it.each([0, 1, 260_000])('restores and writes %i bytes', async (size) => {
    const data = concatBytes([noise(size >> 1), mixed(size - (size >> 1))]);
    expectSameBytes(runTool('lzip', ['-d'], await encodeWith(lzip, data, { level: 2 })), data);
    expectSameBytes(await decodeWith(lzip, runTool('lzip', ['-b', '100kB'], data)), data);
  });
});
