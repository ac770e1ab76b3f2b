/** What a job's status alone does not say. */
import { TrailingBytesError } from '../../codecs/core/errors.ts';
import type { NoticeKind } from '../../codecs/core/notices.ts';
import type { Job } from './job.ts';

export function hasOnlyTrailingBytes({ status, error }: Job): boolean {
  return status === 'partial' && error instanceof TrailingBytesError;
}

export function hasNotice({ result }: Job, wanted: NoticeKind): boolean {
  return result?.notices.some(({ kind }) => kind === wanted) ?? false;
}

export function hasGaps(job: Job): boolean {
  return hasNotice(job, 'lost-data');
}

/** The decoder reached the end of the compressed data, whatever it said on the way. */
export function isDecodedToEnd(job: Job): boolean {
  return job.plan.direction === 'decode' && (job.status === 'done' || hasOnlyTrailingBytes(job));
}
