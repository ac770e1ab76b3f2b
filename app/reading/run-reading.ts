import { pool } from '../../workers/pool/pool.ts';
import { taskModule } from '../../workers/pool/task.ts';
import type { Session } from '../../workers/pool/worker-pool.ts';
import type * as Intake from '../../workers/tasks/reading.ts';

export const intakeTasks = taskModule<typeof Intake>('reading');

let queue: Promise<unknown> = Promise.resolve();

/** These tasks take moments, so they do not wait behind long jobs. One runs at a time, to add one worker at most. */
export function runIntake<Result>(
  job: (worker: Pick<Session, 'run'>, options: { signal: AbortSignal }) => Promise<Result>,
): Promise<Result> {
  const result = queue.then(async () => {
    const lifetime = new AbortController();
    const { signal } = lifetime;
    try {
      return await job(pool.hasRoom ? pool : pool.lease(signal), { signal });
    } finally {
      lifetime.abort();
    }
  });
  queue = result.catch(() => undefined);
  return result;
}
