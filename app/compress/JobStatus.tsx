import { CircleCheck, RotateCw, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { hasGaps, hasOnlyTrailingBytes } from './caveats.ts';
import type { Job } from './job.ts';
import { cancelJob, isActive, restartJob } from './jobs.ts';

function caveatOf(job: Job): string | undefined {
  if (hasOnlyTrailingBytes(job)) return 'Complete, with extra bytes';
  if (job.status !== 'done' || job.plan.direction === 'encode') return undefined;
  if (hasGaps(job)) return 'Recovered, with gaps';
  return job.result?.notices.length ? 'Complete, with a notice' : undefined;
}

function describeVerifying({ result }: Job): string {
  return result?.isVerifiedInParts
    ? 'Every part was decoded again and compared with the input. The header and trailer around the parts were not read back'
    : 'Decoded again and compared with the input';
}

export function JobStatus({ job }: { job: Job }): ReactNode {
  const isEncoding = job.plan.direction === 'encode';
  const caveat = caveatOf(job);
  if (caveat) {
    return (
      <span
        className="job-status"
        title={job.error?.message ?? job.result?.notices.map(({ message }) => message).join(' ')}
      >
        <TriangleAlert /> {caveat}
      </span>
    );
  }
  switch (job.status) {
    case 'running':
      return job.progress ? 'Working…' : 'Waiting…';
    case 'verifying':
      return 'Checking…';
    case 'cancelled':
      return job.result ? 'Not checked' : 'Cancelled';
    case 'done':
      return (
        <span className="job-status success" title={isEncoding ? describeVerifying(job) : undefined}>
          <CircleCheck /> {isEncoding ? 'Verified' : 'Complete'}
        </span>
      );
    default:
      return (
        <span className="job-status danger" title={job.error?.message}>
          <TriangleAlert /> {job.status === 'partial' ? 'Partial' : 'Failed'}
        </span>
      );
  }
}

/** Cancels a job that is running, or restarts one that was stopped by something other than its data. */
export function JobControl({
  file,
  job,
  compact,
}: {
  file: WorkspaceFile;
  job: Job;
  compact?: boolean;
}): ReactNode {
  const canRetry =
    job.status === 'cancelled' || (job.status === 'failed' && job.error?.name !== 'CodecError');
  if (!isActive(job) && !canRetry) return null;
  const { icon, label, act } = canRetry
    ? { icon: RotateCw, label: 'Retry', act: restartJob }
    : { icon: X, label: 'Cancel', act: cancelJob };
  return compact ? (
    <IconButton icon={icon} label={`${label} ${file.name}`} onClick={() => act(file.id)} />
  ) : (
    <Button variant="quiet" icon={icon} onClick={() => act(file.id)}>
      {label}
    </Button>
  );
}
