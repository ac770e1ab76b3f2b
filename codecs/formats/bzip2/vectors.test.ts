import { expect } from 'vitest';
import { decodeWith } from '../../testing/coders.ts';
import { describeVectorInspections } from '../../testing/inspection.ts';
import { runParallel } from '../../testing/parallel.ts';
import { describeVectors, forEachVector, sha256, vectorsIn } from '../../testing/vectors.ts';
import { bzip2 } from './descriptor.ts';

describeVectors(bzip2);
describeVectorInspections(bzip2);

forEachVector('bzip2 vectors on several workers', vectorsIn('bzip2'), async (vector) => {
  const decoding = runParallel(bzip2, 'decode', vector.bytes(), 3);
  if (vector.expect.error) {
    const error = await decoding.catch((thrown) => thrown);
    await expect(decodeWith(bzip2, vector.bytes())).rejects.toThrow(error);
  } else {
    const { output } = await decoding;
    expect({ size: output.length, sha256: sha256(output) }).toEqual(vector.expect);
  }
});
