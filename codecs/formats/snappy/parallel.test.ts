import { expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { MiB } from '../../core/limits.ts';
import { encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { noise, wordy } from '../../testing/data.ts';
import { runParallel } from '../../testing/parallel.ts';
import { snappy } from './descriptor.ts';

const data = concatBytes(new Array(40).fill([wordy(70_000), noise(140_000)]).flat());

it.each([
  [0, 1],
  [4 * MiB, 1],
  [4 * MiB + 1, 2],
  [data.length, 3],
])('writes %i bytes on several workers as on one', async (length, jobCount) => {
  const content = data.subarray(0, length);
  const { output, ...counts } = await runParallel(snappy, 'encode', content, 3);
  expect(counts).toEqual({ jobCount, restoredBytes: length });
  expectSameBytes(output, await encodeWith(snappy, content));
});
