import { expect, test } from 'vitest';
import { registry } from '../../codecs/registry.ts';
import { planSweep } from './plan.ts';
import { compareSettings } from './settings.ts';
import { Sweep } from './sweep.ts';

const settingsOf = (text) => compareSettings.parse(new URLSearchParams(text));
const zstdAt = (levels) => planSweep(settingsOf(`compare.preset=custom&compare.levels.zstd=${levels}`));
const settle = () => new Promise((resolve) => setTimeout(resolve));

function started(plan, budgetMs = Infinity, rounds = 1, openingMs = 0) {
  const calls = [];
  const measure = (step, _, signal) =>
    new Promise((resolve, reject) =>
      calls.push({
        step,
        signal,
        reject,
        finish: (ms = 1, spread = 0) =>
          resolve({ encode: { samplesMs: [ms], spread }, decode: { samplesMs: [ms] } }),
      }),
    );
  const sweep = new Sweep({ measure, concurrency: () => 2, budgetMs, rounds, openingMs, onChange() {} });
  sweep.setPlan(plan);
  sweep.start();
  return { sweep, calls };
}

test('a failure does not stop the rest, and no more jobs run than allowed', async () => {
  const { sweep, calls } = started(zstdAt('1_2_3'));
  expect(calls).toHaveLength(2);
  calls[0].reject(new Error('Too large'));
  calls[1].finish();
  await settle();
  calls[2].finish();
  await settle();
  expect(sweep.results()).toMatchObject({
    points: [{ level: 2 }, { level: 3 }],
    failures: [{ level: 1, reason: 'Too large' }],
    isRunning: false,
  });
});

test('finished points outlive a cancel and a larger plan', async () => {
  const { sweep, calls } = started(zstdAt('1_2'));
  calls[0].finish();
  await settle();
  sweep.stop();
  expect(calls[1].signal.aborted).toBe(true);
  sweep.setPlan(zstdAt('1_2_3'));
  sweep.start();
  expect(calls.map(({ step }) => step.level)).toEqual([1, 2, 2, 3]);
  expect(sweep.results().points).toMatchObject([{ level: 1 }]);
});

test('what is timed in a hidden tab is marked, and redone when the tab is back', async () => {
  const { sweep, calls } = started(zstdAt('1'));
  sweep.setHidden(true);
  calls[0].finish();
  await settle();
  expect(sweep.results()).toMatchObject({ points: [{ wasHidden: true }], isRunning: false });
  sweep.setHidden(false);
  calls[1].finish();
  await settle();
  expect(sweep.results().points).toMatchObject([{ wasHidden: false }]);
});

test('with no time at all, a quick sweep still has every format and engine', async () => {
  const { sweep, calls } = started(planSweep(settingsOf('')), 0);
  for (const call of calls) {
    call.finish();
    await settle();
  }
  const { points, skippedCount, isRunning } = sweep.results();
  expect(new Set(points.map(({ series }) => series.format))).toEqual(new Set(registry.formats));
  expect(new Set(points.map(({ series }) => series.engine))).toEqual(
    new Set(['bitlens', 'libzstd', 'browser']),
  );
  expect(skippedCount).toBeGreaterThan(0);
  expect(isRunning).toBe(false);
});

test('a dictionary goes only to the series that take one, and makes new points of them', () => {
  const settings = settingsOf('compare.preset=custom&compare.levels.zstd=1&compare.levels.gzip=1');
  const plain = planSweep(settings).map(({ candidate }) => candidate.key);
  const changed = planSweep(settings, { dictionary: new Blob(['a']) }).filter(
    ({ candidate }) => !plain.includes(candidate.key),
  );
  expect(changed.map(({ series }) => series.id)).toEqual(['zstd']);
});

test('settings survive the URL, and junk falls back to the defaults', () => {
  const set = encodeURIComponent('format=zstd&level=5&option.windowLog=12');
  const settings = settingsOf(
    `compare.preset=custom&compare.levels.zstd=-5_3_99&compare.link=0.5&compare.set=${set}`,
  );
  expect(settings).toMatchObject({
    link: 0.5,
    levels: { zstd: [-5, 3] },
    sets: [{ options: { windowLog: 12 } }],
  });
  expect(settingsOf(compareSettings.stringify(settings))).toEqual(settings);
  expect(settingsOf('compare.page=7&compare.link=-1&compare.set=format%3Dnone')).toEqual(settingsOf(''));
});

test('every point is timed before any is timed again, and its rounds are pooled', async () => {
  const { sweep, calls } = started(zstdAt('1_2_3'), Infinity, 2);
  for (const [index, call] of calls.entries()) {
    call.finish(index);
    await settle();
  }
  expect(calls.map(({ step }) => step.level)).toEqual([1, 2, 3, 1, 2, 3]);
  expect(sweep.results().points[0]).toMatchObject({
    rounds: 2,
    encode: { samplesMs: [0, 3], medianMs: 1.5 },
  });
});

test('the opening points show at once, and are timed afresh after all the others', async () => {
  const { sweep, calls } = started(zstdAt('1_2_3'), Infinity, 1, Infinity);
  calls[0].finish(9);
  await settle();
  expect(sweep.results().points).toMatchObject([{ level: 1, encode: { samplesMs: [9] } }]);
  for (const call of calls) {
    call.finish(2);
    await settle();
  }
  expect(calls.map(({ step }) => step.level)).toEqual([1, 2, 3, 1, 2, 3]);
  expect(sweep.results().points[0]).toMatchObject({ rounds: 1, encode: { samplesMs: [2] } });
  expect(sweep.results().isRunning).toBe(false);
});

test('a noisy point is timed once more, and that timing stands even if it is noisy too', async () => {
  const { sweep, calls } = started(zstdAt('1_2'));
  for (const [index, call] of calls.entries()) {
    call.finish(index, call.step.level === 1 ? 0.5 : 0);
    await settle();
  }
  expect(calls.map(({ step }) => step.level)).toEqual([1, 2, 1]);
  expect(sweep.results().points[0].encode).toEqual({ samplesMs: [2], spread: 0.5 });
});
