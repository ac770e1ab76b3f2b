/**
 * Trains a dictionary. Which gram and segment sizes choose the best content depends on the data, so several are tried
 * on most of the samples and scored on the rest. The winner is then run on all of them.
 */
import { KiB, MiB } from '../../core/limits.ts';
import { badOption } from '../../core/options.ts';
import { abortCheck } from '../../core/run.ts';
import { joinSamples, thinOut, usableSamples } from './corpus.ts';
import { Coverage } from './coverage.ts';
import { measure } from './statistics.ts';
import { writeDictionary } from './write-dictionary.ts';

export interface TrainingOptions {
  /** The most bytes that the dictionary may have. */
  size?: number;
  signal?: AbortSignal;
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const DEFAULT_BYTES = 110 * KiB;
const LEAST_BYTES = 256;
const MOST_BYTES = 16 * MiB;
/** Room left for the ID and the tables while the content is chosen; they are rarely shorter. */
const SHORT_HEADER_BYTES = 100;
const GRAM_SIZES = [6, 8];
const SEGMENT_SIZES = [64, 128, 256, 512, 1024, 2048];
/** One sample in this many is kept back for scoring. */
const SCORING_INTERVAL = 4;
const MOST_TRIAL_BYTES = 8 * MiB;
const MOST_SCORING_BYTES = MiB;
const MOST_MEASURED_BYTES = 4 * MiB;

export async function train(
  given: readonly Uint8Array[],
  { size = DEFAULT_BYTES, signal, onProgress }: TrainingOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  if (!Number.isInteger(size) || size < LEAST_BYTES || size > MOST_BYTES) {
    throw badOption('dictionary size', size, `a whole number from ${LEAST_BYTES} to ${MOST_BYTES}`);
  }
  const samples = usableSamples(given);
  const contentBytes = size - SHORT_HEADER_BYTES;
  const honourSignal = signal && abortCheck(signal);
  const stepCount = GRAM_SIZES.length * SEGMENT_SIZES.length + 2;
  let stepsBegun = 0;
  const beginStep = async (): Promise<void> => {
    onProgress?.(stepsBegun++ / stepCount);
    await honourSignal?.();
  };

  const { gramBytes, segmentBytes } = await findBestSizes(samples, contentBytes, beginStep);
  await beginStep();
  const content = new Coverage(joinSamples(samples), gramBytes).select(contentBytes, segmentBytes);
  await beginStep();
  const dictionary = writeDictionary(content, measure(content, thinOut(samples, MOST_MEASURED_BYTES)), size);
  onProgress?.(1);
  return dictionary;
}

async function findBestSizes(
  samples: readonly Uint8Array[],
  contentBytes: number,
  beginStep: () => Promise<void>,
): Promise<{ gramBytes: number; segmentBytes: number }> {
  const isScoring = (index: number): boolean => index % SCORING_INTERVAL === SCORING_INTERVAL - 1;
  const corpus = joinSamples(
    thinOut(
      samples.filter((_, index) => !isScoring(index)),
      MOST_TRIAL_BYTES,
    ),
  );
  const scoring = thinOut(
    samples.filter((_, index) => isScoring(index)),
    MOST_SCORING_BYTES,
  );
  const trials = [];
  for (const gramBytes of GRAM_SIZES) {
    const coverage = new Coverage(corpus, gramBytes);
    for (const segmentBytes of SEGMENT_SIZES) {
      await beginStep();
      const content = coverage.select(contentBytes, Math.min(segmentBytes, contentBytes));
      trials.push({
        gramBytes,
        segmentBytes: Math.min(segmentBytes, contentBytes),
        costBits: measure(content, scoring).costBits(),
      });
    }
  }
  return trials.reduce((best, trial) => (trial.costBits < best.costBits ? trial : best));
}
