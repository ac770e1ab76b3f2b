import { compress } from '../../codecs/index.ts';

export type ZstdEngine = 'bitlens' | 'libzstd';

/** One frame with no checksum. This build of libzstd takes only a level, so with `minMatch` our own engine runs. */
export async function compressZstd(
  engine: ZstdEngine,
  data: Uint8Array,
  level: number,
  minMatch?: number,
): Promise<Uint8Array> {
  if (engine === 'bitlens' || minMatch !== undefined)
    return compress('zstd', data, { level, minMatch, checksum: false });
  const { loadLibzstd } = await import('../../codecs/libraries/libzstd.ts');
  return (await loadLibzstd()).compress(data, level).slice();
}
