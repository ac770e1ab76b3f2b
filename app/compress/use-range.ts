/** The worker calls behind the range card. */
import { useCallback, useEffect, useState } from 'react';
import { rangeTasks } from '../../workers/pool/common-tasks.ts';
import { toError } from '../../workers/pool/errors.ts';
import { pool } from '../../workers/pool/pool.ts';
import type { CodingJob } from '../../workers/tasks/coding.ts';
import type { RangeIndex, RangeResult } from '../../workers/tasks/ranges.ts';
import type { Plan } from '../jobs/plan.ts';

/** Cancelling a read costs a worker, so each waits for the typing to pause. */
const SETTLE_MS = 200;
const NEVER = new AbortController().signal;

/** Empty while the call is under way. */
interface Outcome<Result> {
  result?: Result;
  error?: Error;
}

export function useRangeIndex({ source, format }: Plan): Outcome<RangeIndex | undefined> {
  // It takes a moment only, so it is left to finish rather than cost a worker.
  const find = useCallback(
    () => pool.run(rangeTasks.findIndex, { source, format: format.id }, { signal: NEVER }),
    [source, format],
  );
  return useOutcome(find, 0);
}

export function useRange(
  { source, format, options }: Plan,
  start: number,
  end: number,
): Outcome<RangeResult> {
  const read = useCallback(
    (signal: AbortSignal) => {
      const job: CodingJob = { source, format: format.id, options };
      return pool.run(rangeTasks.read, { ...job, start, end }, { signal });
    },
    [source, format, options, start, end],
  );
  return useOutcome(read, SETTLE_MS);
}

/** The outcome of the latest `call`, and never that of an earlier one. */
function useOutcome<Result>(
  call: (signal: AbortSignal) => Promise<Result>,
  delayMs: number,
): Outcome<Result> {
  const [latest, setLatest] = useState<Outcome<Result> & { call: typeof call }>();
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: Outcome<Result>): void => {
      if (!controller.signal.aborted) setLatest({ ...outcome, call });
    };
    const timer = setTimeout(() => {
      call(controller.signal).then(
        (result) => settle({ result }),
        (error: unknown) => settle({ error: toError(error) }),
      );
    }, delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [call, delayMs]);
  return latest?.call === call ? latest : {};
}
