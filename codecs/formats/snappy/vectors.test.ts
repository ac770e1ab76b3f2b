import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { snappy, snappyBlock } from './descriptor.ts';

for (const format of [snappy, snappyBlock]) {
  describeVectors(format);
  describeVectorInspections(format);
}
