import { FormatRegistry } from './core/format-registry.ts';
import { bm } from './bm/descriptor.ts';
import { bzip2 } from './bzip2/descriptor.ts';
import { dcl } from './dcl/descriptor.ts';
import { deflate, gzip, zlib } from './deflate/descriptor.ts';
import { brotli } from './libraries/brotli/descriptor.ts';
import { xz } from './libraries/xz/descriptor.ts';
import { lz4, lz4Block } from './lz4/descriptor.ts';
import { lzf, lzfBlock } from './lzf/descriptor.ts';
import { lzo1x, lzop } from './lzo/descriptor.ts';
import { lzss } from './lzss/descriptor.ts';
import { compressZ, lzw } from './lzw/descriptor.ts';
import { quicklz } from './quicklz/descriptor.ts';
import { seg } from './seg/descriptor.ts';
import { snappy, snappyBlock } from './snappy/descriptor.ts';
import { wrappers } from './wrappers/descriptor.ts';
import { zstd } from './zstd/descriptor.ts';
import { zstdArchive } from './zstd-archive/descriptor.ts';

/** Every format, in the order that the screens list them. */
export const registry = new FormatRegistry([
  zstd,
  lz4,
  gzip,
  bzip2,
  xz,
  brotli,
  snappy,
  lzop,
  compressZ,
  zlib,
  deflate,
  lz4Block,
  snappyBlock,
  lzo1x,
  lzw,
  zstdArchive,
  lzf,
  lzfBlock,
  quicklz,
  dcl,
  lzss,
  bm,
  seg,
  ...wrappers,
]);
