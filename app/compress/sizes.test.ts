import { expect, it } from 'vitest';
import { describeChange, describeOutcome, describeRatio, sizesOf } from './sizes.ts';

const jobOf = (direction, size, decoding?) => ({
  plan: { direction, source: { size }, format: { name: 'gzip' } },
  decoding,
});
const wordsFor = (job, outputBytes) =>
  [describeOutcome, describeRatio].map((describe) => describe(job, sizesOf(job, outputBytes)));

it('compares a conversion with the file that it started from', () => {
  const job = jobOf('encode', 325 * 1024, jobOf('decode', 48 * 1024));
  expect(wordsFor(job, 57 * 1024)).toEqual([
    '9.00 KiB larger than the gzip input',
    '17.5% of 325 KiB content',
  ]);
});

it('claims no saving for decompressing, or for output that grew', () => {
  expect(wordsFor(jobOf('decode', 100), 400)).toEqual(['Expanded by 300 B', 'Input is 25.0% of output']);
  expect(wordsFor(jobOf('encode', 400), 100)).toEqual(['300 B smaller than the input', '25.0% of the input']);
  expect(wordsFor(jobOf('encode', 1e6), 1e6 + 13)).toEqual([
    '13 B larger than the input',
    '>100% of the input',
  ]);
  expect(wordsFor(jobOf('encode', 0), 13)).toEqual(['13 B larger than the input', '']);
});

it('gives a change against the size before it', () => {
  expect([150, 200, 204].map((after) => describeChange(200, after))).toEqual([
    '−50 B (25.0%)',
    'same size',
    '+4 B (2.0%)',
  ]);
});
