import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { lz4, lz4Block } from './descriptor.ts';

describeVectors(lz4);
describeVectors(lz4Block);
describeVectorInspections(lz4);
describeVectorInspections(lz4Block);
