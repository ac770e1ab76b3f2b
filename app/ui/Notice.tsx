import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export function Notice({
  tone = 'info',
  children,
}: {
  tone?: 'info' | 'warning' | 'danger';
  children: ReactNode;
}): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : 'note'}>
      {tone === 'info' ? <Info /> : <TriangleAlert />}
      <div>{children}</div>
    </div>
  );
}
