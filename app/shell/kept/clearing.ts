/** Clear, which empties the storage at once, and its undo, which lives in memory alone. */
import { create } from 'zustand';
import { useWorkspace } from '../workspace.ts';
import type { WorkspaceFile } from '../workspace-file.ts';
import { useKeeping } from './keeping.ts';
import { clearWork, readWork, restoreWork, type Work } from './parts.ts';

const UNDO_MS = 10_000;

export const useCleared = create<{ work?: Work; files: readonly WorkspaceFile[] }>(() => ({ files: [] }));

let timer: ReturnType<typeof setTimeout> | undefined;

function forget(): void {
  clearTimeout(timer);
  useCleared.setState({ work: undefined, files: [] });
}

export function clearAll(): void {
  clearTimeout(timer);
  useCleared.setState({ work: readWork(), files: useWorkspace.getState().files });
  clearWork();
  useKeeping.setState({ lost: [] });
  timer = setTimeout(forget, UNDO_MS);
}

export function undoClear(): void {
  restoreWork(useCleared.getState().work ?? {});
  forget();
}
