export { xxh64DigestLow, xxh64Reset, xxh64Update } from '../../../checksums/kernels/xxh64.ts';
export { buildFseTable } from '../../../entropy/kernels/fse-encoder.ts';
export { parseDoubleFast } from '../../../lz/kernels/double-fast.ts';
export { parseFast } from '../../../lz/kernels/fast.ts';
export { fillTaggedTable, slideTaggedTable } from '../../../lz/kernels/tagged-table.ts';
export { writeBlock } from './block.ts';
export { repeatOffset, resetEntropyState } from './entropy-state.ts';
