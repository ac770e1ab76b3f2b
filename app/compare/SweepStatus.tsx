import { useEffect, useState, type ReactNode } from 'react';
import { count } from '../../codecs/core/errors.ts';
import { Button } from '../ui/Button.tsx';
import { formatDuration } from '../ui/numbers.ts';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { pointLabel, type Failure } from './points.ts';
import { SPEED_CAVEAT } from './report.ts';
import type { Sweep } from './sweep.ts';
import type { SweepView } from './use-sweep.ts';

const TICK_MS = 500;

export function SweepStatus({ view }: { view: SweepView }): ReactNode {
  const { points, failures, skippedCount, pendingCount, isRunning, session, control } = view;
  const isCancelled = !isRunning && pendingCount > 0;
  const verified = `${count(points.length, 'point')} verified`;
  const skipped = skippedCount > 0 ? ` ${count(skippedCount, 'slow level')} left out for time.` : '';
  const outcome = isCancelled
    ? `Cancelled: ${verified}, ${pendingCount} to go.`
    : `Done: ${verified}.${skipped}`;
  return (
    <div className="sweep-status">
      <div className="row wrap">
        <span role="status">{isRunning ? 'Measuring…' : outcome}</span>
        {isRunning ? <Progress sweep={session.sweep} verified={verified} /> : <span className="grow" />}
        <span className="help">{SPEED_CAVEAT}</span>
        <Button onClick={() => control(isRunning ? 'stop' : isCancelled ? 'start' : 'restart')}>
          {isRunning ? 'Cancel' : isCancelled ? 'Resume' : 'Measure again'}
        </Button>
      </div>
      {failures.length > 0 && (
        <details>
          <summary className="danger">
            {failures.length} failed: {namesOf(failures)}
          </summary>
          {failures.map((failure) => (
            <p key={failure.candidate.key} className="help">
              <strong>{pointLabel(failure)}</strong>: {failure.reason}
            </p>
          ))}
        </details>
      )}
    </div>
  );
}

function namesOf(failures: readonly Failure[]): string {
  return [...new Set(failures.map(({ series }) => series.name))].join(', ');
}

function Progress({ sweep, verified }: { sweep: Sweep; verified: string }): ReactNode {
  const [progress, setProgress] = useState<{ leftMs: number; fraction: number }>();
  useEffect(() => {
    const timer = setInterval(() => setProgress(sweep.progress()), TICK_MS);
    return () => clearInterval(timer);
  }, [sweep]);
  const seconds = progress && Math.max(1, Math.round(progress.leftMs / 1000));
  const left = seconds && (seconds < 60 ? `${seconds} s` : formatDuration(1000 * seconds));
  return (
    <>
      <ProgressBar label="Sweep" fraction={progress?.fraction ?? 0} />
      <span className="time-left">
        {verified}
        {left && `, about ${left} left`}
      </span>
    </>
  );
}
