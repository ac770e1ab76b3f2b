import { useEffect, useState } from 'react';
import { MiB } from '../../codecs/core/limits.ts';
import { pool } from '../../workers/pool/pool.ts';
import type { Find } from '../../workers/reading/search/find.ts';
import { startJob } from '../jobs/start-job.ts';
import { intakeTasks } from './run-reading.ts';

/** A larger file is searched only when the user asks. */
const LARGEST_UNASKED_BYTES = 64 * MiB;

export interface Search {
  status: 'idle' | 'running' | 'done' | 'cancelled';
  /** How far it has got. */
  offset: number;
  finds: readonly Find[];
  problem?: string;
}

/** `blob` must stay the same. */
export function useSearch(blob: Blob): Search & { start(): void; cancel(): void } {
  const [search, setSearch] = useState<Search>({
    status: blob.size <= LARGEST_UNASKED_BYTES ? 'running' : 'idle',
    offset: 0,
    finds: [],
  });
  const isRunning = search.status === 'running';
  useEffect(() => {
    if (!isRunning) return;
    const finds: Find[] = [];
    return startJob(
      (signal) =>
        pool.run(intakeTasks.findStreams, blob, {
          signal,
          onProgress(progress) {
            for (const find of progress.finds) finds.push(find);
            if (!signal.aborted) setSearch({ status: 'running', offset: progress.offset, finds: [...finds] });
          },
        }),
      {
        onResult: () => setSearch((last) => ({ ...last, status: 'done' })),
        onError: ({ message }) => setSearch((last) => ({ ...last, status: 'cancelled', problem: message })),
      },
    );
  }, [blob, isRunning]);
  return {
    ...search,
    start: () => setSearch({ status: 'running', offset: 0, finds: [] }),
    cancel: () => setSearch((last) => ({ ...last, status: 'cancelled' })),
  };
}
