export { crc32Msb } from '../../../../checksums/kernels/crc32-msb.ts';
export { sortBlock } from './block-sort.ts';
export { collapsedEnd, collapseRuns } from './collapse-runs.ts';
export { chooseTables, seedTables, writeGroups } from './groups.ts';
export { makeSymbols } from './symbols.ts';
