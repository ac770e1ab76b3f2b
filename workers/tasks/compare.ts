/** Timing and sizing one point of a sweep, and making its output again. */
import { encodePages, loadCodec, type Codec } from '../compare/codec.ts';
import type { Candidate } from '../compare/engines.ts';
import type { CompareInput, Piece } from '../compare/input.ts';
import { visitCodec, warmCodec, type Bench, type Visit } from '../compare/measure.ts';
import { countBytes, PageBuffer, readPages } from '../compare/pages.ts';
import { sizeWith } from '../compare/sizing.ts';
import { EFFORTS } from '../compare/timing.ts';

/** How long a worker keeps an input after its last job. */
const KEEP_INPUT_MS = 15_000;
/** Its kernel is small, so it is optimised within its warm-up. */
const YARDSTICK: Candidate = { key: 'yardstick', engine: 'bitlens', format: 'lz4', options: { level: 1 } };

export interface PointJob {
  input: CompareInput;
  candidate: Candidate;
}

export interface VisitJob extends PointJob {
  effort: keyof typeof EFFORTS;
}

export interface VisitResult extends Visit {
  /** How often each byte value occurs in the input. */
  byteCounts: number[];
}

interface Loaded extends Bench {
  key: string;
  byteCounts: number[];
}

/** The candidates, and their engines, that this worker has warmed up. */
const warmKeys = new Set<string>();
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

async function warmed(candidate: Candidate, bench: Bench): Promise<Codec> {
  const codec = await loadCodec(candidate);
  const engineKey = `${candidate.format} on ${candidate.engine}`;
  if (!warmKeys.has(candidate.key)) await warmCodec(codec, bench, !warmKeys.has(engineKey));
  warmKeys.add(candidate.key).add(engineKey);
  return codec;
}

export function visit({ input, candidate, effort }: VisitJob): Promise<VisitResult> {
  return withInput(input, async (bench) => {
    const yardstick = await warmed(YARDSTICK, bench);
    const figures = await visitCodec(await warmed(candidate, bench), bench, {
      effort: EFFORTS[effort],
      yardstick,
    });
    return { ...figures, byteCounts: bench.byteCounts };
  });
}

export async function size({ input, candidate }: PointJob): Promise<number> {
  return sizeWith(await loadCodec(candidate), input);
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
