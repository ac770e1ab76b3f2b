import { describeVectorInspections } from '../../../testing/inspection.ts';
import { describeVectors } from '../../../testing/vectors.ts';
import { zstd } from '../descriptor.ts';

describeVectors(zstd, 'zstd-old');
describeVectorInspections(zstd, 'zstd-old');
// This folder's manifest calls the format by the folder's name.
describeVectors({ ...zstd, id: 'zstd-legacy' });
