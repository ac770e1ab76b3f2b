import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { startJob } from './start-job.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a result is reported, and the signal lives on until the job is cancelled', async () => {
  const onResult = vi.fn();
  const cancel = startJob(async (signal) => signal, { onResult });
  await vi.runAllTimersAsync();
  const [signal] = onResult.mock.calls[0];
  expect(signal.aborted).toBe(false);
  cancel();
  expect(signal.aborted).toBe(true);
});

test('work that throws at once is reported as an error', async () => {
  const onError = vi.fn();
  const work = () => {
    throw new Error('No worker');
  };
  startJob(work, { onError });
  await vi.runAllTimersAsync();
  expect(onError.mock.calls[0][0].message).toBe('No worker');
});

test('a cancelled job reports nothing, however it ends', async () => {
  const report = vi.fn();
  for (const work of [async () => 1, () => Promise.reject(new Error('Late'))]) {
    const outer = new AbortController();
    startJob(work, { onResult: report, onError: report })();
    startJob(work, { onResult: report, onError: report, signal: outer.signal });
    outer.abort();
  }
  await vi.runAllTimersAsync();
  expect(report).not.toHaveBeenCalled();
});

test('work waits out its delay, and never starts if cancelled meanwhile', async () => {
  const [kept, dropped] = [vi.fn(), vi.fn()];
  startJob(kept, { delayMs: 200 });
  const cancel = startJob(dropped, { delayMs: 200 });
  await vi.advanceTimersByTimeAsync(199);
  expect(kept).not.toHaveBeenCalled();
  cancel();
  await vi.advanceTimersByTimeAsync(1);
  expect(kept).toHaveBeenCalledOnce();
  expect(dropped).not.toHaveBeenCalled();
});
