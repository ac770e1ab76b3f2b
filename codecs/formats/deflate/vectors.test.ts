import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { gzip } from '../gzip/descriptor.ts';
import { zlib } from '../zlib/descriptor.ts';
import { deflate } from './descriptor.ts';

for (const format of [gzip, zlib, deflate]) {
  describeVectors(format);
  describeVectorInspections(format);
}
