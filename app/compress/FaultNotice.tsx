import type { ReactNode } from 'react';
import type { JobOptions } from '../../workers/job-options.ts';
import { updateFile, type WorkspaceFile } from '../shell/workspace.ts';
import { Button } from '../ui/Button.tsx';
import { LiftLimitButton } from '../ui/LiftLimitButton.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatExactBytes } from '../ui/numbers.ts';
import type { Job } from './jobs.ts';

/** What went wrong, what was saved, and the ways forward. */
export function FaultNotice({
  file,
  job,
  error,
}: {
  file: WorkspaceFile;
  job: Job;
  error: Error;
}): ReactNode {
  const retryWith = (options: JobOptions): void =>
    updateFile(file.id, { decodeOptions: { ...file.decodeOptions, ...options } });
  return (
    <Notice tone="danger">
      <strong>{error.message}</strong>
      {job.result && (
        <p>The {formatExactBytes(job.result.output.size)} decoded before the fault can be saved.</p>
      )}
      {job.plan.direction === 'decode' && (
        <div className="row wrap">
          <LiftLimitButton error={error} onLift={retryWith} />
          <Button onClick={() => updateFile(file.id, { format: undefined })}>Treat as a plain file</Button>
        </div>
      )}
    </Notice>
  );
}
