import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { lzo1x } from '../lzo1x/descriptor.ts';
import { lzop } from './descriptor.ts';

for (const format of [lzo1x, lzop]) {
  describeVectors(format);
  describeVectorInspections(format);
}
