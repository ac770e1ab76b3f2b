import { lazy, Suspense, type ReactNode } from 'react';
import type { ReadingPanelProps } from './ReadingPanel.tsx';

const Panel = lazy(async () => ({ default: (await import('./ReadingPanel.tsx')).ReadingPanel }));

export function LazyReadingPanel(props: ReadingPanelProps): ReactNode {
  return (
    <Suspense>
      <Panel key={props.file.id} {...props} />
    </Suspense>
  );
}
