import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { decodeInChunks, decodeWith, expectSameBytes } from '../../testing/coders.ts';
import { mixed, noise, wordy } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import { lacksTool, runTool } from '../../testing/tools.ts';
import { deflate } from './descriptor.ts';
import { packBits } from './testing/bits.ts';

const DEFLATE64 = { deflate64: true };
const FIXED = [
  [1, 1],
  [1, 2],
];
const [LETTER_A, LETTER_B, LENGTH_3, SYMBOL_285, END] = [
  '10010001',
  '10010010',
  '0000001',
  '11000101',
  '0000000',
];

/** The data of the only entry. */
function zipWith7zip(data) {
  const script = '7zz a -tzip -mm=Deflate64 -mx=3 out.zip in >&2 && cat out.zip';
  const zip = Buffer.from(runTool('sh', ['-c', script], undefined, { in: data }));
  expect(zip.readUInt16LE(8)).toBe(9);
  const start = 30 + zip.readUInt16LE(26) + zip.readUInt16LE(28);
  return new Uint8Array(zip.subarray(start, start + zip.readUInt32LE(18)));
}

describe('Deflate64', () => {
  it.skipIf(lacksTool('7zz'))('decodes and explains what 7-Zip writes, which is not deflate', async () => {
    const far = [noise(40_000), noise(65_000)].flatMap((part) => [part, part, part, part]);
    const data = concatBytes([wordy(50_000), ...far, mixed(100_000)]);
    const packed = zipWith7zip(data);
    expectSameBytes(await decodeWith(deflate, packed, DEFLATE64), data);
    await expect(decodeWith(deflate, packed)).rejects.toMatchObject({ code: 'corrupt' });
    expectSameBytes(await decodeInChunks(deflate, packed, 777, DEFLATE64), data);
    await expectSoundInspection(deflate, packed, DEFLATE64);
  });

  it('takes the longest match at the longest distance, across the end of its buffer', async () => {
    const longest = [SYMBOL_285, [65535, 16], '11111', [16383, 14]];
    const runOfB = [LETTER_B, SYMBOL_285, [65534 - 3, 16], '00000'];
    const packed = packBits(...FIXED, LETTER_A, ...runOfB, ...Array(9).fill(longest).flat(), END);
    const data = Uint8Array.from({ length: 65536 + 9 * 65538 }, (_, index) => (index % 65536 ? 98 : 97));
    expectSameBytes(await decodeWith(deflate, packed, DEFLATE64), data);
    expectSameBytes(await decodeInChunks(deflate, packed, 1, DEFLATE64), data);
    await expectSoundInspection(deflate, packed, DEFLATE64);
  });

  it('leaves nothing behind for a plain stream', async () => {
    const far = packBits(...FIXED, LETTER_A, LENGTH_3, '11110', [0, 14], END);
    await expect(decodeWith(deflate, far, DEFLATE64)).rejects.toThrow('distance of 32769');
    await expect(decodeWith(deflate, far)).rejects.toThrow('symbol 30 is reserved');
    expect(await decodeWith(deflate, packBits(...FIXED, LETTER_A, SYMBOL_285, '00000', END))).toHaveLength(
      259,
    );
  });
});
