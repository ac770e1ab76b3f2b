/** The samples, checked and laid end to end. */
import { concatBytes } from '../../../core/bytes.ts';
import { CodecError, count } from '../../../core/errors.ts';
import { MiB } from '../../../core/limits.ts';
import { badOption, isBytes } from '../../../core/options.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';

const FEWEST_SAMPLES = 7;
const SHORTEST_SAMPLE_BYTES = 8;
const MOST_TRAINING_BYTES = 16 * MiB;

export interface Corpus {
  bytes: Uint8Array;
  /** Where each sample ends in `bytes`. */
  ends: number[];
}

/** What is trained on. A dictionary helps at the start of an input, so only each sample's first block counts. */
export function usableSamples(samples: readonly Uint8Array[]): Uint8Array[] {
  if (!Array.isArray(samples)) throw badOption('list of samples', samples, 'an array of Uint8Array');
  for (const [index, sample] of samples.entries()) {
    if (!isBytes(sample)) throw badOption(`sample at index ${index}`, sample, 'a Uint8Array');
  }
  const usable = samples.filter(({ length }) => length >= SHORTEST_SAMPLE_BYTES);
  if (usable.length < FEWEST_SAMPLES) {
    const reason = `Training needs at least ${FEWEST_SAMPLES} samples of ${SHORTEST_SAMPLE_BYTES} bytes or more, but was given ${count(usable.length, 'such sample')}`;
    throw new CodecError('bad-option', reason);
  }
  const heads = usable.map((sample) => sample.subarray(0, MAX_BLOCK_BYTES));
  return thinOut(heads, MOST_TRAINING_BYTES);
}

/** Evenly spaced samples that come to about `mostBytes`, or all of them if they fit. */
export function thinOut(samples: readonly Uint8Array[], mostBytes: number): Uint8Array[] {
  const share = Math.min(1, mostBytes / totalBytes(samples));
  return samples.filter((_, index) => Math.ceil((index + 1) * share) > Math.ceil(index * share));
}

function totalBytes(samples: readonly Uint8Array[]): number {
  return samples.reduce((total, { length }) => total + length, 0);
}

export function joinSamples(samples: readonly Uint8Array[]): Corpus {
  let end = 0;
  return { bytes: concatBytes(samples), ends: samples.map(({ length }) => (end += length)) };
}
