import type { ReactNode } from 'react';
import { Notice } from '../ui/Notice.tsx';

/** A sentence, and the buttons that act on it. */
export function OfferNotice({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <Notice>
      <div className="row wrap">
        <span>{text}</span>
        {children}
      </div>
    </Notice>
  );
}
