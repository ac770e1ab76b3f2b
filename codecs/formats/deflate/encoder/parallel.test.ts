import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { MiB } from '../../../core/limits.ts';
import { encodeWith, expectSameBytes } from '../../../testing/coders.ts';
import { wordy } from '../../../testing/data.ts';
import { runParallel } from '../../../testing/parallel.ts';
import { gzip } from '../../gzip/descriptor.ts';

it('gives the same bytes however many jobs go to a worker at once', async () => {
  const data = new Uint8Array(13 * MiB);
  const text = wordy(20_000);
  for (let cut = MiB; cut < data.length; cut += MiB) data.set(text, cut - 10_000);
  const { output, jobCount } = await runParallel(gzip, 'encode', data, 1, { level: 1 });
  expect(jobCount).toBeLessThan(13);
  expectSameBytes(output, await encodeWith(gzip, data, { level: 1 }));
  expectSameBytes(gunzipSync(output), data);
});
