import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { zstd } from './descriptor.ts';

describeVectors(zstd);
describeVectorInspections(zstd);
