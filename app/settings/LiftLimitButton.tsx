import type { ReactNode } from 'react';
import { CodecError } from '../../codecs/core/errors.ts';
import type { JobOptions } from '../../workers/io/job-options.ts';
import { Button } from '../ui/Button.tsx';

const LIMIT_OPTIONS = ['maxOutputSize', 'maxWindowSize'];

/** Shown only for a fault that names a limit which the user may lift. */
export function LiftLimitButton({
  error,
  onLift,
}: {
  error: Error;
  onLift: (options: JobOptions) => void;
}): ReactNode {
  const isLimit = error instanceof CodecError && error.code === 'limit';
  const option = isLimit && LIMIT_OPTIONS.find((key) => error.reason.includes(key));
  return option && <Button onClick={() => onLift({ [option]: Infinity })}>Lift the limit</Button>;
}
