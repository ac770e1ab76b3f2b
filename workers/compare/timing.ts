/** Times a pass: a warm-up, then several samples, each of enough passes to dwarf the timer's tick. */

/** Milliseconds for one pass. */
export interface Timing {
  medianMs: number;
  /** Half the distance between the quartiles, as a fraction of the median. */
  spread: number;
  samplesMs: number[];
  passesPerSample: number;
}

export interface Effort {
  warmUpMs: number;
  sampleMs: number;
  fewestSamples: number;
  mostSamples: number;
  /** Once there are the fewest samples, no more start after this long. */
  enoughMs: number;
  /** How often the sweep comes back to a point. A machine's speed drifts, so samples far apart are worth more. */
  rounds: number;
}

export const EFFORTS = {
  normal: { warmUpMs: 25, sampleMs: 4, fewestSamples: 3, mostSamples: 7, enoughMs: 25, rounds: 1 },
  precise: { warmUpMs: 60, sampleMs: 8, fewestSamples: 3, mostSamples: 7, enoughMs: 80, rounds: 5 },
} as const satisfies Record<string, Effort>;

export const TICKS_PER_SAMPLE = 20;

type Clock = () => number;
const systemClock: Clock = () => performance.now();

function quantile(sorted: readonly number[], fraction: number): number {
  const place = fraction * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

export function summarise(samplesMs: number[], passesPerSample: number): Timing {
  const sorted = samplesMs.toSorted((first, second) => first - second);
  const medianMs = quantile(sorted, 0.5);
  const spread = (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 2 / medianMs;
  return { medianMs, spread, samplesMs, passesPerSample };
}

/** The smallest step that the clock is seen to take. */
function findTickMs(now: Clock = systemClock): number {
  const steps = [0, 1, 2].map(() => {
    const startMs = now();
    let nextMs = startMs;
    while (nextMs === startMs) nextMs = now();
    return nextMs - startMs;
  });
  return Math.min(...steps);
}

export async function timePass(
  pass: () => Promise<void>,
  effort: Omit<Effort, 'rounds'>,
  now: Clock = systemClock,
): Promise<Timing> {
  const sampleMs = Math.max(effort.sampleMs, TICKS_PER_SAMPLE * findTickMs(now));
  const timePasses = async (count: number): Promise<number> => {
    const startMs = now();
    for (let done = 0; done < count; done++) await pass();
    return now() - startMs;
  };

  let passes = 1;
  for (const warmAtMs = now() + effort.warmUpMs; now() < warmAtMs;) {
    if ((await timePasses(passes)) < sampleMs) passes *= 2;
  }

  let samplesMs: number[] = [];
  let spentMs = 0;
  while (samplesMs.length < (spentMs < effort.enoughMs ? effort.mostSamples : effort.fewestSamples)) {
    const elapsedMs = await timePasses(passes);
    if (elapsedMs < sampleMs) {
      // The code has sped up since the warm-up, so the samples so far were not yet warm.
      [passes, samplesMs, spentMs] = [2 * passes, [], 0];
    } else {
      samplesMs.push(elapsedMs / passes);
      spentMs += elapsedMs;
    }
  }
  return summarise(samplesMs, passes);
}
