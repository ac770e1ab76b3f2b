import { describe, expect, it } from 'vitest';
import { crc32 } from '../../checksums/crc32.ts';
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import { decodeInChunks, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { noise } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import { liblzmaDecompress } from '../../testing/liblzma.ts';
import { lacksTool, runTool } from '../../testing/tools.ts';
import { xz } from './descriptor.ts';

/** Half of its bytes are those that some converter looks for, so that every rule meets its cases. */
const OPCODES = [
  0xe8, 0xe9, 0, 0, 0xff, 0x48, 0xeb, 0xf0, 0xf8, 0x40, 0x7f, 0x94, 0x90, 0xef, 0x17, 0x97, 0x31, 0x50,
];
const code = noise(150_001).map((byte, index, all) =>
  byte & 1 ? OPCODES[(byte >> 1) % OPCODES.length] : all[all.length - 1 - index],
);
const plain = await encodeWith(xz, code, { level: 0, check: 'none' });

/** Claims that the content went through filters. With no check, any bytes are then the filtered form of something. */
function withFilters(...filters) {
  const fields = concatBytes([[0, filters.length], ...filters, plain.subarray(14, 17)]);
  const header = concatBytes([fields, new Uint8Array(-fields.length & 3)]);
  header[0] = header.length / 4;
  const index = plain.slice(-24, -16);
  const unpaddedBytes = (index[2] & 0x7f) + ((index[3] & 0x7f) << 7) + (index[4] << 14) + header.length - 8;
  index.set([unpaddedBytes | 0x80, (unpaddedBytes >> 7) | 0x80, unpaddedBytes >> 14], 2);
  const guarded = (bytes) => concatBytes([bytes, littleEndian(crc32(bytes), 4)]);
  return concatBytes([
    plain.subarray(0, 12),
    guarded(header),
    plain.subarray(24, -24),
    guarded(index),
    plain.subarray(-12),
  ]);
}

describe('filters', () => {
  it.each([4, 5, 6, 7, 8, 9, 10, 11])('undoes branch filter %i as liblzma does', async (id) => {
    for (const file of [withFilters([id, 0]), withFilters([id, 4, 0xf0, 0xf0, 0xfe, 0xff])]) {
      const expected = await liblzmaDecompress(file);
      expect(Buffer.compare(expected, code)).not.toBe(0);
      expectSameBytes(await decodeWith(xz, file), expected);
      expectSameBytes(await decodeInChunks(xz, file, 1001), expected);
    }
  });

  it('undoes a chain from its last filter', async () => {
    const file = withFilters([4, 0], [3, 1, 255], [3, 1, 0]);
    expectSameBytes(await decodeInChunks(xz, file, 999), await liblzmaDecompress(file));
  });

  it('refuses a start offset between instructions', async () => {
    await expect(decodeWith(xz, withFilters([7, 4, 2, 0, 0, 0]))).rejects.toMatchObject({
      code: 'unsupported',
      bitOffset: 16 * 8,
    });
  });
});

describe.skipIf(lacksTool('xz'))('filters of the xz tool', () => {
  it.each(['--x86', '--powerpc', '--ia64', '--arm', '--armthumb', '--sparc', '--delta=dist=3'])(
    '%s',
    async (filter) => {
      const content = code.subarray(0, 9000);
      const file = runTool('xz', [filter, '--lzma2=preset=0', '-T2', '--block-size=4000'], content);
      const { inspector, output } = await expectSoundInspection(xz, file);
      expectSameBytes(output, content);
      expect([...inspector.sequences()].map(({ literalLength }) => literalLength)).toEqual([
        4000, 4000, 1000,
      ]);
    },
  );
});
