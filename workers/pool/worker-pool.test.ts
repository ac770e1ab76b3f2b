import { afterEach, describe, expect, it, vi } from 'vitest';
import { CodecError } from '../../codecs/core/errors.ts';
import { serveTasks } from './serve.ts';
import { taskModule } from './task.ts';
import { WorkerPool } from './worker-pool.ts';

const tasks = taskModule('test');
const signal = new AbortController().signal;
let workers = [];
/** Calls of `hold` that have begun, by name. */
const held = new Map();

/** The real protocol over a real channel, with both ends on this thread. */
function spawn() {
  const { port1, port2 } = new MessageChannel();
  const worker = Object.assign(port1, {
    isTerminated: false,
    terminate() {
      worker.isTerminated = true;
      port1.close();
    },
  });
  let total = 0;
  const module = {
    add: (amount) => (total += amount),
    hold: (name) => new Promise((resolve) => held.set(name, { worker, finish: () => resolve(name) })),
    refuse() {
      throw new CodecError('corrupt', 'Block_Type 3 is reserved', 49);
    },
    trap() {
      throw new RangeError('out of bounds');
    },
    count(last, context) {
      for (let step = 1; step <= last; step++) context.report(step);
    },
    echo({ bytes }, context) {
      context.transfer(bytes.buffer);
      held.set('echoed', bytes);
      return { nested: { bytes } };
    },
  };
  serveTasks(port2, async () => module);
  workers.push(worker);
  return worker;
}

const begun = (name) => vi.waitUntil(() => held.get(name), { interval: 1, timeout: 20_000 });

afterEach(() => {
  workers.forEach((worker) => worker.terminate());
  workers = [];
  held.clear();
});

describe('the worker pool', () => {
  it('queues jobs beyond its size, and reuses workers', async () => {
    const pool = new WorkerPool(spawn, 2);
    const results = ['a', 'b', 'c'].map((name) => pool.run(tasks.hold, name, { signal }));
    await begun('b');
    expect(held.has('c')).toBe(false);
    (await begun('a')).finish();
    (await begun('c')).finish();
    held.get('b').finish();
    expect(await Promise.all(results)).toEqual(['a', 'b', 'c']);
    expect(workers).toHaveLength(2);
  });

  it('grows at once, and shrinks as jobs end', async () => {
    const pool = new WorkerPool(spawn, 1);
    const results = ['a', 'b'].map((name) => pool.run(tasks.hold, name, { signal }));
    pool.resize(2);
    await Promise.all([begun('a'), begun('b')]);
    pool.resize(1);
    held.forEach(({ finish }) => finish());
    expect(await Promise.all(results)).toEqual(['a', 'b']);
    expect(workers.filter((worker) => !worker.isTerminated)).toHaveLength(1);
  });

  it('terminates a busy worker on abort, and drops an aborted job from the queue', async () => {
    const pool = new WorkerPool(spawn, 1);
    const [running, queued] = [new AbortController(), new AbortController()];
    const first = pool.run(tasks.hold, 'a', { signal: running.signal });
    const second = pool.run(tasks.hold, 'b', { signal: queued.signal });
    const { worker } = await begun('a');
    queued.abort();
    await expect(second).rejects.toMatchObject({ name: 'AbortError' });
    expect(worker.isTerminated).toBe(false);
    running.abort();
    await expect(first).rejects.toMatchObject({ name: 'AbortError' });
    expect(worker.isTerminated).toBe(true);
    expect(await pool.run(tasks.add, 2, { signal })).toBe(2);
    expect(held.has('b')).toBe(false);
    await expect(pool.run(tasks.add, 1, { signal: running.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  it('fails only the job of a worker that dies', async () => {
    const pool = new WorkerPool(spawn, 2);
    const [doomed, other] = ['a', 'b'].map((name) => pool.run(tasks.hold, name, { signal }));
    (await begun('a')).worker.dispatchEvent(new Event('error'));
    await expect(doomed).rejects.toThrow('The worker stopped');
    (await begun('b')).finish();
    expect(await other).toBe('b');
  });

  it('keeps a CodecError whole, and replaces a worker only after other errors', async () => {
    const pool = new WorkerPool(spawn, 1);
    const error = await pool.run(tasks.refuse, undefined, { signal }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CodecError);
    expect(error).toMatchObject({ code: 'corrupt', reason: 'Block_Type 3 is reserved', bitOffset: 49 });
    expect(workers[0].isTerminated).toBe(false);
    await expect(pool.run(tasks.trap, undefined, { signal })).rejects.toMatchObject({ name: 'RangeError' });
    expect(workers[0].isTerminated).toBe(true);
    await expect(pool.run(tasks.absent, 0, { signal })).rejects.toThrow('no worker task test.absent');
  });

  it('delivers all progress before the result', async () => {
    const seen = [];
    await new WorkerPool(spawn, 1).run(tasks.count, 3, { signal, onProgress: (step) => seen.push(step) });
    expect(seen).toEqual([1, 2, 3]);
  });

  it('moves nested buffers both ways', async () => {
    const bytes = new Uint8Array([1, 2]);
    const result = await new WorkerPool(spawn, 1).run(
      tasks.echo,
      { bytes },
      { signal, transfer: [bytes.buffer] },
    );
    expect([...result.nested.bytes]).toEqual([1, 2]);
    expect([bytes.length, held.get('echoed').length]).toEqual([0, 0]);
  });

  it('leases a worker that keeps its state, through a cancelled call too, without starving jobs', async () => {
    const pool = new WorkerPool(spawn, 1);
    const [lifetime, call] = [new AbortController(), new AbortController()];
    const session = pool.lease(lifetime.signal);
    await session.run(tasks.add, 5, { signal });
    const abandoned = session.run(tasks.hold, 'a', { signal: call.signal });
    const { worker, finish } = await begun('a');
    expect(await pool.run(tasks.add, 1, { signal })).toBe(1);
    call.abort();
    await expect(abandoned).rejects.toMatchObject({ name: 'AbortError' });
    finish();
    expect(await session.run(tasks.add, 1, { signal })).toBe(6);
    lifetime.abort();
    expect(worker.isTerminated).toBe(true);
    await expect(session.run(tasks.add, 1, { signal })).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('warms a worker ahead of the first job', async () => {
    const pool = new WorkerPool(spawn, 1);
    pool.keepWarm(tasks.add, () => 10);
    expect(workers).toHaveLength(1);
    expect(await pool.run(tasks.add, 1, { signal })).toBe(11);
  });
});
