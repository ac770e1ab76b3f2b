import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { compressZ, lzw } from './descriptor.ts';

for (const format of [compressZ, lzw]) {
  describeVectors(format);
  describeVectorInspections(format);
}
