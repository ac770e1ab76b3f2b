/** What a job's status alone does not say. */
import { TrailingBytesError } from '../../codecs/core/errors.ts';
import type { Job } from './job.ts';

export function hasOnlyTrailingBytes({ status, error }: Job): boolean {
  return status === 'partial' && error instanceof TrailingBytesError;
}

export function hasGaps({ result }: Job): boolean {
  return result?.notices.some(({ kind }) => kind === 'lost-data') ?? false;
}
