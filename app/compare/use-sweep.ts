/** Ties sweeps to the worker pool and to the page. A sweep runs only while the screen is shown. */
import { startTransition, useEffect, useMemo, useState } from 'react';
import { MiB } from '../../codecs/core/limits.ts';
import { EFFORTS } from '../../workers/compare/timing.ts';
import { CORE_COUNT, pool } from '../../workers/pool/pool.ts';
import { taskModule } from '../../workers/pool/task.ts';
import type * as Compare from '../../workers/tasks/compare.ts';
import type { Step } from './plan.ts';
import type { Subject } from './subject.ts';
import { Sweep, type SweepResults } from './sweep.ts';

/** For each MiB measured, and at least once. */
const QUICK_BUDGET_MS = { normal: 10_000, precise: 25_000 };
const OPENING_MS = 800;
const KEPT_SWEEP_COUNT = 12;
/** Drawing takes a core from the workers that are being timed, so results are shown in batches. */
const REDRAW_MS = 500;

export const compareTasks = taskModule<typeof Compare>('compare');

export interface Session {
  sweep: Sweep;
  /** The most points that were timed at once. */
  workerCount: number;
  /** The plan at which the user cancelled. It is not taken up again unasked. */
  cancelledPlan?: string;
  listener?: () => void;
}

/** Least recently used first. */
const sessions = new Map<string, Session>();

function sessionFor({ input, measuredBytes }: Subject, isPrecise: boolean): Session {
  const effort = isPrecise ? 'precise' : 'normal';
  const key = `${input.key} ${effort}`;
  // One core is left to the page and the browser's compilers. Sharing it made early points look up to three times slower.
  const concurrency = (): number => (isPrecise ? 1 : Math.max(1, Math.min(pool.size, CORE_COUNT - 1)));
  const session: Session = sessions.get(key) ?? {
    workerCount: 1,
    sweep: new Sweep({
      measure({ candidate }, budgetMs, signal) {
        session.workerCount = Math.max(session.workerCount, concurrency());
        return pool.run(compareTasks.measure, { input, candidate, effort, budgetMs }, { signal });
      },
      concurrency,
      rounds: EFFORTS[effort].rounds,
      budgetMs: QUICK_BUDGET_MS[effort] * Math.max(1, measuredBytes / MiB),
      openingMs: OPENING_MS,
      onChange: () => session.listener?.(),
    }),
  };
  sessions.delete(key);
  sessions.set(key, session);
  if (sessions.size > KEPT_SWEEP_COUNT) sessions.delete([...sessions.keys()][0]);
  return session;
}

/** Calls `show` at once for the first point and for a start or an end, and otherwise in batches. */
function watch(session: Session, show: (results: SweepResults) => void): () => void {
  const { sweep } = session;
  let shown: SweepResults | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    show((shown = sweep.results()));
  };
  const noteVisibility = (): void => sweep.setHidden(document.hidden);
  session.listener = () => {
    if (shown?.isRunning && shown.points.length > 0 && sweep.results().isRunning)
      timer ??= setTimeout(flush, REDRAW_MS);
    else flush();
  };
  document.addEventListener('visibilitychange', noteVisibility);
  noteVisibility();
  return () => {
    session.listener = undefined;
    document.removeEventListener('visibilitychange', noteVisibility);
    clearTimeout(timer);
    sweep.stop();
  };
}

const planKey = (plan: readonly Step[]): string => plan.map(({ candidate }) => candidate.key).join('\n');

function follow(session: Session, plan: readonly Step[]): void {
  session.sweep.setPlan(plan);
  if (session.cancelledPlan !== planKey(plan)) act(session, 'start');
}

function act(session: Session, action: 'start' | 'restart' | 'stop', plan: readonly Step[] = []): void {
  session.cancelledPlan = action === 'stop' ? planKey(plan) : undefined;
  session.sweep[action]();
}

export interface SweepView extends SweepResults {
  session: Session;
  control(action: 'start' | 'restart' | 'stop'): void;
}

const NOTHING_YET: SweepResults = {
  points: [],
  failures: [],
  skippedCount: 0,
  pendingCount: 0,
  isRunning: true,
};

export function useSweep(subject: Subject, plan: readonly Step[], isPrecise: boolean): SweepView {
  const session = useMemo(() => sessionFor(subject, isPrecise), [subject, isPrecise]);
  const [latest, setLatest] = useState<{ session: Session; results: SweepResults }>();
  useEffect(
    () => watch(session, (results) => startTransition(() => setLatest({ session, results }))),
    [session],
  );
  useEffect(() => follow(session, plan), [session, plan]);
  return {
    ...(latest?.session === session ? latest.results : NOTHING_YET),
    session,
    control: (action) => act(session, action, plan),
  };
}
