import { pool } from '../../../workers/pool/pool.ts';
import { taskModule, type CallOptions, type Task } from '../../../workers/pool/task.ts';
import type * as Archives from '../../../workers/tasks/archives.ts';

export const archiveTasks = taskModule<typeof Archives>('archives');

/** It does not wait for the pool, which may be busy compressing the same archive. */
export async function runArchiveTask<Input, Result, Progress>(
  task: Task<Input, Result, Progress>,
  input: Input,
  options: CallOptions<Progress>,
): Promise<Result> {
  if (pool.hasRoom) return pool.run(task, input, options);
  const lifetime = new AbortController();
  try {
    return await pool.lease(AbortSignal.any([lifetime.signal, options.signal])).run(task, input, options);
  } finally {
    lifetime.abort();
  }
}
