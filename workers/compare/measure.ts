import { KiB } from '../../codecs/core/limits.ts';
import { checkDecoded, decodePages, encodePages, type Codec } from './codec.ts';
import type { Page, PageBuffer } from './pages.ts';
import { timePass, type Effort, type Timing } from './timing.ts';

const PROBE_BYTES = 48 * KiB;

export interface Measurement {
  plainBytes: number;
  compressedBytes: number;
  encode: Timing;
  decode: Timing;
}

export interface Bench {
  pages: readonly Page[];
  packed: PageBuffer;
  decoded: PageBuffer;
}

const sizeOf = (pages: readonly Page[]): number =>
  pages.reduce((total, page) => total + page.bytes.length, 0);

/** What is checked is what the last timed passes wrote. */
export async function measureCodec(
  codec: Codec,
  { pages, packed, decoded }: Bench,
  effort: Effort,
): Promise<Measurement> {
  const encode = await timePass(() => encodePages(codec, pages, packed), effort);
  const decode = await timePass(() => decodePages(codec, pages, packed, decoded), effort);
  checkDecoded(pages, decoded);
  return { plainBytes: sizeOf(pages), compressedBytes: packed.length, encode, decode };
}

/** Guesses from the start of the input whether its compression can be timed within `budgetMs`. Never reported. */
export async function fitsBudget(
  codec: Codec,
  { pages, packed }: Bench,
  effort: Effort,
  budgetMs: number,
): Promise<boolean> {
  const probe = [{ ...pages[0], bytes: pages[0].bytes.subarray(0, PROBE_BYTES) }];
  const scale = ((effort.fewestSamples + 1) * sizeOf(pages)) / sizeOf(probe);
  // A cold first try may be too slow where a second is not.
  for (let attempt = 0; attempt < 2; attempt++) {
    const startMs = performance.now();
    await encodePages(codec, probe, packed);
    if ((performance.now() - startMs) * scale <= budgetMs) return true;
  }
  return false;
}
