import { execFileSync } from 'node:child_process';
import { beforeAll, expect, it } from 'vitest';
import { listFormats } from './index.ts';

let outcome;
beforeAll(() => {
  // While it works in the background, the optimising compiler holds on to closures.
  const flags = ['--expose-gc', '--no-concurrent-recompilation', '--import', 'tsx'];
  const script = 'codecs/testing/abandon-streams.ts';
  outcome = JSON.parse(execFileSync(process.execPath, [...flags, script], { encoding: 'utf8' }));
});

it('streams that are dropped without being cancelled leave nothing in memory', () => {
  const holders = ['zstd encode', 'zstd decode', 'xz encode', 'brotli encode', 'applyPatch'];
  expect(outcome.dropped).toEqual(expect.arrayContaining(holders.map((name) => `${name}: a memory`)));
  expect(outcome.left).toEqual([]);
});

it('every format works after them', () => {
  expect(outcome.working).toEqual(listFormats().map(({ id }) => id));
});

it('a reader that waits hears of an abort, though nothing else leads to its stream', () => {
  expect(outcome.heardReason).toBe('stop');
});
