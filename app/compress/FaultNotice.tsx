import type { ReactNode } from 'react';
import { CodecError } from '../../codecs/core/errors.ts';
import type { JobOptions } from '../../workers/job-options.ts';
import { updateFile, type WorkspaceFile } from '../shell/workspace.ts';
import { Button } from '../ui/Button.tsx';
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
  const code = error instanceof CodecError ? error.code : undefined;
  const retryWith = (options: JobOptions): void =>
    updateFile(file.id, { decodeOptions: { ...file.decodeOptions, ...options } });
  const isOutputLimit = code === 'limit' && error.message.includes('maxOutputSize');
  return (
    <Notice tone="danger">
      <strong>{error.message}</strong>
      {job.result && (
        <p>The {formatExactBytes(job.result.output.size)} decoded before the fault can be saved.</p>
      )}
      {job.plan.direction === 'decode' && (
        <div className="row wrap">
          {isOutputLimit && (
            <Button onClick={() => retryWith({ maxOutputSize: Infinity })}>Lift the limit</Button>
          )}
          <Button onClick={() => updateFile(file.id, { format: undefined })}>Treat as a plain file</Button>
        </div>
      )}
    </Notice>
  );
}
