import { describeVectors } from '../testing/vectors.ts';
import { lz4, lz4Block } from './descriptor.ts';

describeVectors(lz4);
describeVectors(lz4Block);
