/** Puts what the Lab makes into the list of files. */
import { useEffect } from 'react';
import {
  addFiles,
  removeFile,
  selectFile,
  updateFiles,
  useWorkspace,
  type NewFile,
} from '../shell/workspace.ts';

/** Each is listed once, so that one which the user has removed stays away. */
const listed = new WeakSet<Blob>();

/** For a file that was saved or put to use, which later ones must not replace. */
export function keepListed(blob: Blob): void {
  updateFiles((file) =>
    file.blob === blob && file.made?.isDraft ? { ...file, made: { ...file.made, isDraft: false } } : file,
  );
}

/** Trying settings replaces the last draft of the kind, so that the list does not fill with them. */
async function list(kind: string, file: NewFile): Promise<void> {
  if (listed.has(file.blob)) return;
  listed.add(file.blob);
  const { files, selectedId } = useWorkspace.getState();
  const draft = files.find(({ made }) => made?.kind === kind && made.isDraft);
  await addFiles([{ ...file, made: { kind, isDraft: true } }]);
  if (selectedId !== undefined && selectedId !== draft?.id) selectFile(selectedId);
  if (draft) removeFile(draft.id);
}

export function useListed(kind: 'dictionary' | 'patch' | 'patched', file: NewFile): void {
  useEffect(() => void list(kind, file), [kind, file]);
}
