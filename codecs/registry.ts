import { FormatRegistry } from './core/format-registry.ts';
import { bzip2 } from './bzip2/descriptor.ts';
import { lz4, lz4Block } from './lz4/descriptor.ts';
import { zstd } from './zstd/descriptor.ts';
import { zstdArchive } from './zstd-archive/descriptor.ts';

/** Every format, in the order that the screens list them. */
export const registry = new FormatRegistry([zstd, lz4, bzip2, lz4Block, zstdArchive]);
