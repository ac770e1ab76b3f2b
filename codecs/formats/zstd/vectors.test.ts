import { expect } from 'vitest';
import { decodeWith } from '../../testing/coders.ts';
import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors, forEachVector, vectorsIn } from '../../testing/vectors.ts';
import { zstd } from './descriptor.ts';

describeVectors(zstd);
describeVectorInspections(zstd);

forEachVector('legacy frames are refused by version', vectorsIn('zstd-legacy'), async (vector) => {
  const version = `v0.${vector.bytes()[0] - 0x20}`;
  await expect(decodeWith(zstd, vector.bytes())).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(`legacy zstd ${version}`),
  });
});
