import { useEffect, useState } from 'react';

/** Counts from 0 to `lastStage` after mounting, one step to a task, for a view that is too costly to build in one. */
export function useStage(lastStage: number): number {
  const [stage, setStage] = useState(0);
  useEffect(() => {
    if (stage === lastStage) return undefined;
    const timer = setTimeout(() => setStage(stage + 1));
    return () => clearTimeout(timer);
  }, [stage, lastStage]);
  return stage;
}
