import { describeVectorInspections } from '../../testing/inspection.ts';
import { describeVectors } from '../../testing/vectors.ts';
import { brotli } from './descriptor.ts';

describeVectors(brotli);
describeVectorInspections(brotli);
