import { MiB } from '../../core/limits.ts';

/** RFC 9842 §5: a client need accept no larger window. */
export function windowLimitFor(dictionaryBytes: number): number {
  return Math.min(Math.max(8 * MiB, Math.floor(1.25 * dictionaryBytes)), 128 * MiB);
}
