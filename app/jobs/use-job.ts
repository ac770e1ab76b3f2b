/** `startJob` with its outcome as state. The job is cancelled when the component goes. */
import { useEffect, useRef, useState } from 'react';
import { startJob, type Work } from './start-job.ts';

/** Empty while the job is under way. */
export interface Outcome<Result> {
  result?: Result;
  error?: Error;
}

/** Runs `work` whenever it changes, so memoise it. The outcome is never that of earlier work. */
export function useJob<Result>(work: Work<Result>, delayMs?: number): Outcome<Result> {
  const [latest, setLatest] = useState<Outcome<Result> & { work: Work<Result> }>();
  useEffect(
    () =>
      startJob(work, {
        delayMs,
        onResult: (result) => setLatest({ work, result }),
        onError: (error) => setLatest({ work, error }),
      }),
    [work, delayMs],
  );
  return latest?.work === work ? latest : {};
}

/** Work that a button starts, one at a time. */
export function useAction(): { isBusy: boolean; problem?: string; run(work: Work<unknown>): void } {
  const [state, setState] = useState<{ isBusy: boolean; problem?: string }>({ isBusy: false });
  const cancel = useRef<() => void>(undefined);
  useEffect(() => () => cancel.current?.(), []);
  return {
    ...state,
    run(work) {
      if (state.isBusy) return;
      setState({ isBusy: true });
      cancel.current = startJob(work, {
        onResult: () => setState({ isBusy: false }),
        onError: ({ message }) => setState({ isBusy: false, problem: message }),
      });
    },
  };
}

/** As `useJob`, but the last outcome stays until the next has come, so that a view does not flicker. */
export function useLastOutcome<Result>(work: Work<Result>): Outcome<Result> {
  const [outcome, setOutcome] = useState<Outcome<Result>>({});
  useEffect(
    () =>
      startJob(work, {
        onResult: (result) => setOutcome({ result }),
        onError: (error) => setOutcome({ error }),
      }),
    [work],
  );
  return outcome;
}
