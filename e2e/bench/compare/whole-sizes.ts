/** Compressed sizes of whole files, which are kept between runs. */
import { readFileSync } from 'node:fs';
import type { FormatId } from '../../../codecs/core/format-id.ts';
import { KiB } from '../../../codecs/core/limits.ts';
import { compress } from '../../../codecs/index.ts';
import { runLibraries } from './native-libraries.ts';
import { digestOf, keptFor } from './sweep.ts';

/** The output for this much tells whether an engine has changed since a size was kept. */
const FINGERPRINT_BYTES = 32 * KiB;

type Sizes = Record<string, number>;

export function ourSizesOf(file: string): (format: FormatId, level: number) => Promise<number> {
  const bytes = readFileSync(file);
  const store = keptFor<Sizes>(file, 'sizes');
  const kept = store.read() ?? {};
  return async (format, level) => {
    const key = `${format} ${level} ${digestOf(await compress(format, bytes.subarray(0, FINGERPRINT_BYTES), { level }))}`;
    if (!(key in kept)) {
      kept[key] = (await compress(format, bytes, { level })).length;
      store.write(kept);
    }
    return kept[key];
  };
}

/** The native library's size over ours, for each level. */
export async function sizeFactorsOf(
  file: string,
  format: FormatId,
  levels: readonly number[],
): Promise<Map<number, number>> {
  const store = keptFor<Sizes>(file, `native-${format}-sizes`);
  const kept = store.read() ?? {};
  const jobs = levels.filter((level) => !(level in kept)).map((level) => ({ path: file, format, level }));
  runLibraries(jobs).forEach(({ compressedBytes }, index) => (kept[jobs[index].level] = compressedBytes));
  store.write(kept);
  const ourSizeOf = ourSizesOf(file);
  const factors = new Map<number, number>();
  for (const level of levels) factors.set(level, kept[level] / (await ourSizeOf(format, level)));
  return factors;
}
