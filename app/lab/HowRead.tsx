import type { ReactNode } from 'react';
import { Notice } from '../ui/Notice.tsx';

interface HowReadProps {
  summary: ReactNode;
  warnings?: readonly string[];
  problem?: string;
  /** The controls that change the reading. */
  children?: ReactNode;
}

/** What a part takes its input to be. */
export function HowRead({ summary, warnings = [], problem, children }: HowReadProps): ReactNode {
  return (
    <>
      <section className="card lab-controls lab-reading" aria-label="How it was read">
        <p>{summary || 'Nothing is read yet.'}</p>
        {children}
      </section>
      {warnings.length > 0 && <Notice tone="warning">{warnings.join(' ')}</Notice>}
      {problem && <Notice tone="danger">{problem}</Notice>}
    </>
  );
}
