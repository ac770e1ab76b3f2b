import { constants, crc32, deflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { littleEndian } from '../../core/bytes.ts';
import { MiB } from '../../core/limits.ts';
import { decodeChunks } from '../../streams.ts';
import { fromHex } from '../../testing/data.ts';

it('decodes a gzip member of over 4 GiB, whose size field has wrapped', async () => {
  const zeros = new Uint8Array(4 * MiB);
  const pieceCount = 1025;
  const piece = deflateRawSync(zeros, { finishFlush: constants.Z_FULL_FLUSH });
  async function* member() {
    yield fromHex('1F8B 0800 00000000 00FF');
    let crc = 0;
    for (let index = 0; index < pieceCount; index++) {
      crc = crc32(zeros, crc);
      yield piece;
    }
    yield* [fromHex('0300'), littleEndian(crc, 4), littleEndian(zeros.length, 4)];
  }
  let outputBytes = 0;
  for await (const chunk of decodeChunks(member())) outputBytes += chunk.length;
  expect(outputBytes).toBe(2 ** 32 + zeros.length);
});
