/** The worker calls behind the conversion card. */
import { useEffect, useReducer, useState } from 'react';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { MiB } from '../../codecs/core/limits.ts';
import { toError } from '../../workers/pool/errors.ts';
import { pool } from '../../workers/pool/pool.ts';
import { taskModule } from '../../workers/pool/task.ts';
import type * as Conversion from '../../workers/tasks/conversion.ts';
import type { Plan } from '../jobs/plan.ts';

const tasks = taskModule<typeof Conversion>('conversion');
/** Larger content waits to be asked for. */
const LARGEST_UNASKED_BYTES = 64 * MiB;

export interface RouteOutcome {
  result?: Conversion.ConversionResult;
  error?: Error;
}

/** A route has no outcome until it has ended. */
interface Outcomes {
  direct?: RouteOutcome;
  recompressed?: RouteOutcome;
}

/** By content and target, so that coming back to a file does not convert it again. */
const known = new WeakMap<Blob, Partial<Record<FormatId, Outcomes>>>();

export function useConversion(
  { source, format, options }: Plan,
  content: Blob,
  to: FormatId,
): Outcomes & { isWanted: boolean; setWanted: (isWanted: boolean) => void } {
  const [isWanted, setWanted] = useState(content.size <= LARGEST_UNASKED_BYTES);
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    if (!isWanted) return;
    const controller = new AbortController();
    const { signal } = controller;
    const job = { source, format: format.id, options, to, content };
    const runRoute = async (
      route: keyof Outcomes,
      run: () => Promise<Conversion.ConversionResult>,
    ): Promise<void> => {
      if (signal.aborted || known.get(content)?.[to]?.[route]) return;
      const outcome = await run().then(
        (result) => ({ result }),
        (error: unknown) => ({ error: toError(error) }),
      );
      if (signal.aborted) return;
      const targets = known.get(content);
      known.set(content, { ...targets, [to]: { ...targets?.[to], [route]: outcome } });
      redraw();
    };
    // One after the other, so that neither slows the other down.
    void runRoute('direct', () => pool.run(tasks.convertDirectly, job, { signal })).then(() =>
      runRoute('recompressed', () => pool.run(tasks.recompress, job, { signal })),
    );
    return () => controller.abort();
  }, [isWanted, source, format, options, to, content]);
  return { ...known.get(content)?.[to], isWanted, setWanted };
}
