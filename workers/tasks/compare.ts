/** Measuring one point of a sweep, and making its output again. */
import { encodePages, loadCodec } from '../compare/codec.ts';
import type { Candidate } from '../compare/engines.ts';
import type { CompareInput, Piece } from '../compare/input.ts';
import { fitsBudget, measureCodec, type Bench, type Measurement } from '../compare/measure.ts';
import { countBytes, PageBuffer, readPages } from '../compare/pages.ts';
import { EFFORTS } from '../compare/timing.ts';

/** How long a worker keeps an input after its last job. */
const KEEP_INPUT_MS = 15_000;

export interface PointJob {
  input: CompareInput;
  candidate: Candidate;
}

export interface MeasureJob extends PointJob {
  effort: keyof typeof EFFORTS;
  /** If the point looks like taking longer than this, it is not measured. */
  budgetMs?: number;
}

export interface MeasureResult extends Measurement {
  /** How often each byte value occurs in the input. */
  byteCounts: number[];
}

interface Loaded extends Bench {
  key: string;
  byteCounts: number[];
}

let loaded: Loaded | undefined;
let releaseTimer: ReturnType<typeof setTimeout> | undefined;

async function withInput<Result>(
  input: CompareInput,
  use: (bench: Loaded) => Promise<Result>,
): Promise<Result> {
  clearTimeout(releaseTimer);
  try {
    if (loaded?.key !== input.key) {
      loaded = undefined;
      const pages = await readPages(input);
      const buffers = { packed: new PageBuffer(), decoded: new PageBuffer() };
      loaded = { key: input.key, pages, byteCounts: countBytes(pages), ...buffers };
    }
    return await use(loaded);
  } finally {
    releaseTimer = setTimeout(() => (loaded = undefined), KEEP_INPUT_MS);
  }
}

export function measure({
  input,
  candidate,
  effort,
  budgetMs,
}: MeasureJob): Promise<MeasureResult | undefined> {
  return withInput(input, async (bench) => {
    const codec = await loadCodec(candidate);
    if (budgetMs !== undefined && !(await fitsBudget(codec, bench, EFFORTS[effort], budgetMs)))
      return undefined;
    return { ...(await measureCodec(codec, bench, EFFORTS[effort])), byteCounts: bench.byteCounts };
  });
}

/** One compressed file for each of the first `pageCount` pages, under the page's own name. */
export function makeOutputs({
  input,
  candidate,
  pageCount,
}: PointJob & { pageCount: number }): Promise<(Piece & { plainBytes: number })[]> {
  return withInput(input, async ({ pages, packed }) => {
    const wanted = pages.slice(0, pageCount);
    await encodePages(await loadCodec(candidate), wanted, packed);
    return wanted.map(({ name, bytes }, index) => ({
      name,
      blob: new Blob([packed.page(index)]),
      plainBytes: bytes.length,
    }));
  });
}
