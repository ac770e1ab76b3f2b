/** Puts what the Lab makes into the list of files. */
import { useEffect } from 'react';
import { addFiles, removeFile, selectFile, useWorkspace, type NewFile } from '../shell/workspace.ts';

const made = new WeakSet<Blob>();
const kept = new WeakSet<Blob>();
/** By kind. Trying settings replaces the last draft, so that the list does not fill with them. */
const drafts = new Map<string, Blob>();

export function isMadeHere(blob: Blob): boolean {
  return made.has(blob);
}

/** For a file that was saved or put to use, which later ones must not replace. */
export function keepListed(blob: Blob): void {
  kept.add(blob);
}

async function list(kind: string, file: NewFile): Promise<void> {
  if (made.has(file.blob)) return;
  made.add(file.blob);
  const { files, selectedId } = useWorkspace.getState();
  const draft = files.find(({ blob }) => blob === drafts.get(kind) && !kept.has(blob));
  drafts.set(kind, file.blob);
  await addFiles([file]);
  if (selectedId !== undefined && selectedId !== draft?.id) selectFile(selectedId);
  if (draft) removeFile(draft.id);
}

export function useListed(kind: 'dictionary' | 'patch' | 'patched', file: NewFile): void {
  useEffect(() => void list(kind, file), [kind, file]);
}
