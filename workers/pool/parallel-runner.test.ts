import { decompress as unzstd } from 'fzstd';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { parallelEncoder as lz4Encoder } from '../../codecs/formats/lz4/parallel.ts';
import { expectSameBytes } from '../../codecs/testing/coders.ts';
import { wordy } from '../../codecs/testing/data.ts';
import * as coding from '../tasks/coding.ts';
import * as parallel from '../tasks/parallel.ts';
import { ParallelRunner } from './parallel-runner.ts';
import { serveTasks } from './serve.ts';
import { WorkerPool } from './worker-pool.ts';

const { signal } = new AbortController();
const data = Buffer.concat(new Array(100).fill(wordy(50_000)));
const job = { source: new Blob([data]), format: 'zstd', options: { level: 1, seekableFrameSize: 400_000 } };
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const ports = [];
let work;

/** The real tasks and protocol, with both ends on this thread. */
function spawn() {
  const { port1, port2 } = new MessageChannel();
  serveTasks(port2, async (module) => ({ coding, parallel: { ...parallel, work } })[module]);
  ports.push(port1);
  return Object.assign(port1, { terminate: () => port1.close() });
}

function setUp(size, doWork = parallel.work) {
  work = vi.fn(doWork);
  const pool = new WorkerPool(spawn, size);
  return { pool, runner: new ParallelRunner(pool, new WorkerPool(spawn, 1)) };
}

afterEach(() => ports.splice(0).forEach((port) => port.close()));

describe('ParallelRunner', () => {
  it('gives the same bytes on one worker and on three, and checks them in parallel', async () => {
    const alone = await setUp(1).runner.code('encode', job, { signal });
    expect([alone.workerCount, work.mock.calls.length]).toEqual([1, 0]);
    const { runner } = setUp(3);
    const onProgress = vi.fn();
    const shared = await runner.code('encode', job, { signal, onProgress });
    expect([shared.workerCount, work.mock.calls.length]).toEqual([3, 5]);
    expect(onProgress).toHaveBeenCalledWith({ bytesRead: 5e6, bytesProcessed: 1_200_000, bytesWritten: 0 });
    expectSameBytes(await bytesOf(shared.output), await bytesOf(alone.output));
    expectSameBytes(unzstd(await bytesOf(shared.output)), data);

    await runner.verify(job, shared.output, signal);
    expect(work).toHaveBeenCalledTimes(10);
    const shorter = { ...job, source: job.source.slice(0, 3e6) };
    await expect(runner.verify(shorter, shared.output, signal)).rejects.toThrow('at byte 3000000');
  });

  it('verifies each job where it was made, unless one needs more than its overlap', async () => {
    const isVerified = async (size, options) =>
      (await setUp(size).runner.code('encode', { ...job, options }, { signal })).isVerifiedInParts;
    expect(await isVerified(2, { level: 1 })).toBe(true);
    expect(await isVerified(2, { level: 1, longDistance: true, windowLog: 20 })).toBe(false);
    expect(await isVerified(1, { level: 1 })).toBeUndefined();
  });

  it('withholds the result if a job does not restore its part', async () => {
    const soundWork = lz4Encoder.work;
    const spy = vi.spyOn(lz4Encoder, 'work').mockImplementation(async (part, ...rest) => {
      const result = await soundWork(part, ...rest);
      if (part.start > 0) result.bytes[result.bytes.length - 1] ^= 1;
      return result;
    });
    const running = setUp(2).runner.code('encode', { source: job.source, format: 'lz4' }, { signal });
    await expect(running.finally(() => spy.mockRestore())).rejects.toThrow(/withheld.*at byte 4999999$/);
  });

  it('finishes many files at once, even when the pool shrinks to one', async () => {
    const { pool, runner } = setUp(2, (...given) => (pool.resize(1), parallel.work(...given)));
    const results = await Promise.all([1, 2, 3, 4].map(() => runner.code('encode', job, { signal })));
    expect(new Set(results.map(({ output }) => output.size)).size).toBe(1);
    expect(pool.hasRoom).toBe(true);
  });

  it('keeps the output before a fault or the limit', async () => {
    const { runner } = setUp(2);
    const { output } = await runner.code('encode', job, { signal });
    const cut = { source: output.slice(0, Math.floor(0.8 * output.size)), format: 'zstd' };
    const shared = await runner.code('decode', cut, { signal });
    const alone = await setUp(1).runner.code('decode', cut, { signal });
    expect(shared.fault).toEqual({ ...alone.fault, code: 'truncated' });
    expectSameBytes(await bytesOf(shared.output), await bytesOf(alone.output));

    const limited = await runner.code('decode', { ...cut, options: { maxOutputSize: 3e6 } }, { signal });
    expect(limited.fault.code).toBe('limit');
    expectSameBytes(await bytesOf(limited.output), data.subarray(0, 3e6));
  });

  it('frees every worker when it is cancelled', async () => {
    const { pool, runner } = setUp(2, () => new Promise(() => {}));
    const controller = new AbortController();
    const running = runner.code('encode', job, { signal: controller.signal });
    await vi.waitFor(() => expect(work).toHaveBeenCalledTimes(2), { timeout: 10_000 });
    controller.abort(new Error('Cancelled'));
    await expect(running).rejects.toThrow('Cancelled');
    work = parallel.work;
    expect((await runner.code('encode', job, { signal })).workerCount).toBe(2);
    expect(pool.hasRoom).toBe(true);
  });

  it('adds up what running jobs report', async () => {
    const { runner } = setUp(2, (_, context) => new Promise(() => [100, 700].forEach(context.report)));
    const controller = new AbortController();
    const onProgress = ({ bytesProcessed }) => bytesProcessed === 1400 && controller.abort(new Error('Seen'));
    await expect(runner.code('encode', job, { signal: controller.signal, onProgress })).rejects.toThrow(
      'Seen',
    );
  });

  it('fails when a job does', async () => {
    const { runner } = setUp(2, () => Promise.reject(new RangeError('out of bounds')));
    await expect(runner.code('encode', job, { signal })).rejects.toThrow('out of bounds');
  });
});
