import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { xz } from './descriptor.ts';

describeVectors(xz);
describeVectorInspections(xz);
