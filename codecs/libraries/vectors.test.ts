import { describeVectorInspections } from '../testing/inspection.ts';
import { describeVectors } from '../testing/vectors.ts';
import { brotli } from './brotli/descriptor.ts';
import { xz } from './xz/descriptor.ts';

for (const format of [xz, brotli]) {
  describeVectors(format);
  describeVectorInspections(format);
}
