import { lazy, Suspense, type ReactNode } from 'react';
import type { WorkspaceFile } from '../shell/workspace-file.ts';

const Panel = lazy(async () => ({ default: (await import('./ReadingPanel.tsx')).ReadingPanel }));

export function LazyReadingPanel(props: { file: WorkspaceFile; output?: Blob }): ReactNode {
  return (
    <Suspense>
      <Panel key={props.file.id} {...props} />
    </Suspense>
  );
}
