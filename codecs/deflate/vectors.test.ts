import { describeVectorInspections } from '../testing/inspection.ts';
import { describeVectors } from '../testing/vectors.ts';
import { deflate, gzip, zlib } from './descriptor.ts';

for (const format of [gzip, zlib, deflate]) {
  describeVectors(format);
  describeVectorInspections(format);
}
