import { useEffect, useRef, useState } from 'react';
import { toError } from '../../workers/pool/errors.ts';

export interface Action {
  isBusy: boolean;
  problem?: string;
  run(work: (signal: AbortSignal) => Promise<unknown>): void;
}

/** Work that a button starts. It is cancelled when the component goes. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);
  return {
    ...state,
    run(work) {
      if (state.isBusy) return;
      controller.current = new AbortController();
      setState({ isBusy: true });
      work(controller.current.signal).then(
        () => setState({ isBusy: false }),
        (error: unknown) => setState({ isBusy: false, problem: toError(error).message }),
      );
    },
  };
}
