export { crc32Msb } from '../../../../checksums/kernels/crc32-msb.ts';
export { expandedEnd, expandRuns } from './expand-runs.ts';
export { bitReached, readSymbols, symbolsRead } from './huffman.ts';
export { makeLastColumn } from './move-to-front.ts';
export { unsort } from './unsort.ts';
