/** What a job's status alone does not say. */
import type { Job } from './jobs.ts';

const TRAILING_FAULT =
  /bytes after the last (frame|stream)|data follows the last frame|follow the end of the Brotli/;

/** Every frame was decoded and checked, and the only fault is what follows the last. */
export function hasOnlyTrailingBytes({ status, error }: Job): boolean {
  return status === 'partial' && TRAILING_FAULT.test(error?.message ?? '');
}

export function hasGaps({ result }: Job): boolean {
  return result?.notices.some((notice) => /^(Lost |Whatever followed)/.test(notice)) ?? false;
}
