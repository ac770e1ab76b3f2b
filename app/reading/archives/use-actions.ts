import { useEffect, useRef, useState } from 'react';
import { startJob, type Work } from '../../jobs/start-job.ts';
import type { Content } from './entry-actions.ts';

export interface Problem extends Partial<Content> {
  error: Error;
  path?: string;
}

/** Unlike `useAction`, this lets several run at once, so that a quick second click is not lost. */
export function useActions(): {
  busyCount: number;
  problem?: Problem;
  run(work: Work<Content | undefined>, path?: string): void;
  cancel(): void;
} {
  const cancels = useRef(new Set<() => void>());
  const [busyCount, setBusyCount] = useState(0);
  const [problem, setProblem] = useState<Problem>();
  useEffect(() => {
    const running = cancels.current;
    return () => running.forEach((stop) => stop());
  }, []);
  return {
    busyCount,
    problem,
    run(work, path) {
      function finish({ output, error }: Partial<Content> = {}): void {
        cancels.current.delete(stop);
        setBusyCount(cancels.current.size);
        if (error) setProblem({ output, error, path });
      }
      const stop = startJob(work, { onResult: finish, onError: (error) => finish({ error }) });
      setBusyCount(cancels.current.add(stop).size);
      setProblem(undefined);
    },
    cancel() {
      cancels.current.forEach((stop) => stop());
      cancels.current.clear();
      setBusyCount(0);
    },
  };
}
