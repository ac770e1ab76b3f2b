import { CircleCheck, Info, RotateCw, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { isDecodedToEnd } from './caveats.ts';
import type { Job } from './job.ts';
import { cancelJob, isActive, restartJob } from './jobs.ts';
import { decodedStatus, type Status } from './status.ts';

function Verdict({ label, tone, detail }: Status): ReactNode {
  const Icon = tone === 'success' ? CircleCheck : tone === 'neutral' ? Info : TriangleAlert;
  return (
    <span className={`job-status ${tone}`} title={detail}>
      <Icon /> {label}
    </span>
  );
}

function describeVerifying({ result }: Job): string {
  return result?.isVerifiedInParts
    ? 'Every part was decoded again and compared with the input. The header and trailer around the parts were not read back'
    : 'Decoded again and compared with the input';
}

/** A conversion is no better than the decoding that it started from. */
function encodedStatus(job: Job, damage: string | undefined): Status {
  const input = job.decoding && decodedStatus(job.decoding, damage);
  if (input?.tone === 'warning' || input?.tone === 'danger')
    return { ...input, label: `Input: ${input.label}` };
  const detail = describeVerifying(job);
  return { label: 'Verified', tone: 'success', detail: input ? `${detail}. Input: ${input.label}` : detail };
}

export function JobStatus({ file, job }: { file: WorkspaceFile; job: Job }): ReactNode {
  if (isDecodedToEnd(job)) return <Verdict {...decodedStatus(job, file.damage)} />;
  if (job.isFullLength)
    return <Verdict label="Failed its checksum" tone="danger" detail={job.error?.message} />;
  switch (job.status) {
    case 'running':
      return job.progress ? 'Working…' : 'Waiting…';
    case 'verifying':
      return 'Checking…';
    case 'cancelled':
      return job.result ? 'Not checked' : 'Cancelled';
    case 'done':
      return <Verdict {...encodedStatus(job, file.damage)} />;
    default:
      return (
        <Verdict
          label={job.status === 'partial' ? 'Partial' : 'Failed'}
          tone="danger"
          detail={job.error?.message}
        />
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
