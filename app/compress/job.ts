import type { Progress } from '../../codecs/core/options.ts';
import type { CodingResult } from '../../workers/tasks/coding.ts';
import type { Plan } from '../jobs/plan.ts';

export interface Job {
  plan: Plan;
  /** A compressed result is there from `verifying` on. `partial` has both a result and an error. */
  status: 'running' | 'verifying' | 'done' | 'partial' | 'failed' | 'cancelled';
  progress?: Progress;
  result?: CodingResult;
  /** The result for the previous settings, which holds the layout still until this job has one. */
  stale?: CodingResult;
  error?: Error;
  /** With `partial`: all the output is there, and the only fault is its checksum. */
  isFullLength?: boolean;
  /** In a conversion: the finished job whose output this one compresses. */
  decoding?: Job;
  controller: AbortController;
}
