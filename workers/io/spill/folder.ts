/**
 * Large results spill to one folder of the origin private file system, as files named `<tab>.<call>.<number>`. Workers
 * write them (`writer.ts`). The page names and removes them (`keeper.ts`), because a worker can be terminated at any time.
 */
const FOLDER_NAME = 'bitlens-results';

/** Undefined where the browser has no such storage or refuses it, as Firefox does in a private window. */
export async function openSpillFolder(): Promise<FileSystemDirectoryHandle | undefined> {
  try {
    return await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER_NAME, { create: true });
  } catch {
    return undefined;
  }
}
