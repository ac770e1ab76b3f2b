import type { ReactNode } from 'react';
import { count } from '../../codecs/core/errors.ts';
import {
  formatBytes,
  formatDuration,
  formatExactBytes,
  formatPercent,
  formatRatio,
  formatSpeed,
} from '../ui/numbers.ts';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import type { Job } from './job.ts';
import { fractionDone } from './jobs.ts';

/** Below this, the timer's tick would make a speed meaningless. */
const SHORTEST_TIMED_MS = 2;
const ROOM_FOR_LABEL_SHARE = 0.65;

export function Figures({ job }: { job: Job }): ReactNode {
  const { plan } = job;
  const result = job.result ?? job.stale;
  const sizes = [plan.source.size, result?.output.size ?? 0];
  const [plainBytes, packedBytes] = plan.direction === 'encode' ? sizes : sizes.toReversed();
  const share = packedBytes / plainBytes;
  const shareText = share > 1 ? 'Larger than the original' : `${formatPercent(share)} of the original`;
  return (
    <>
      <dl className="figures" data-stale={!job.result}>
        <Figure label="Input size" value={formatBytes(sizes[0])} detail={formatExactBytes(sizes[0])} />
        <Figure
          label="Output size"
          value={result && formatBytes(sizes[1])}
          detail={result && formatExactBytes(sizes[1])}
        />
        <Figure
          label="Ratio"
          value={result && formatRatio(plainBytes, packedBytes)}
          detail={result && plainBytes > 0 ? shareText : ''}
        />
        <Figure
          label={result?.isShared ? `Time on ${count(result.workerCount, 'worker')}` : 'Codec time'}
          value={result && formatDuration(result.elapsedMs)}
          detail={
            result && result.elapsedMs >= SHORTEST_TIMED_MS
              ? `${formatSpeed(plainBytes, result.elapsedMs)}${result.isVerifiedInParts ? ', with verifying' : ''}`
              : ''
          }
        />
      </dl>
      {job.result ? (
        <div className="size-bar" aria-hidden>
          <div style={{ width: `${100 * Math.min(1, share || 0)}%`, background: plan.format.colour }} />
          {share < ROOM_FOR_LABEL_SHARE && <span>{formatBytes(plainBytes - packedBytes)} saved</span>}
        </div>
      ) : (
        job.status === 'running' && <JobProgress job={job} />
      )}
    </>
  );
}

function JobProgress({ job }: { job: Job }): ReactNode {
  const { bytesRead = 0, bytesProcessed = 0, bytesWritten = 0 } = job.progress ?? {};
  const processed = job.plan.direction === 'encode' ? 'Compressed' : 'Decoded';
  return (
    <div className="job-progress">
      <ProgressBar label="Progress" fraction={fractionDone(job)} />
      <p className="help">
        <span>Read {formatBytes(bytesRead)}</span>
        <span>
          {processed} {formatBytes(bytesProcessed)}
        </span>
        <span>Written {formatBytes(bytesWritten)}</span>
      </p>
    </div>
  );
}

function Figure({
  label,
  value = '–',
  detail,
}: {
  label: string;
  value?: string;
  detail?: string;
}): ReactNode {
  return (
    <div>
      <dt className="help">{label}</dt>
      <dd className="figure-value">{value}</dd>
      <dd className="help">{detail}</dd>
    </div>
  );
}
