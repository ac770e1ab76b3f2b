import { readFileSync } from 'node:fs';
import { KiB } from '../../codecs/core/limits.ts';

/** From Linux's /proc. `VmRSS` is what the process holds now, and `VmHWM` the most that it has held. */
export function residentBytes(processId: number, field: 'VmRSS' | 'VmHWM'): number {
  const status = readFileSync(`/proc/${processId}/status`, 'utf8');
  return KiB * Number(new RegExp(`^${field}:\\s*(\\d+) kB`, 'm').exec(status)?.[1]);
}
