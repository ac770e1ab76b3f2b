/**
 * The page's side of spilling: how long each file lives. One that an owner has claimed goes when its last holder lets
 * go. Any other goes when its blob is collected, since whoever made it may still show it.
 * Whatever a closed tab left goes when the app next starts.
 */
import { announceTab, openTabIds } from '../tabs.ts';
import { openSpillFolder } from './folder.ts';

/** A terminated worker keeps its file locked until it has really ended, which can take Chromium two seconds. */
const REMOVAL_WAITS_MS = [100, 400, 2000, 8000];

const holdCounts = new WeakMap<Blob, number>();
const claimed = new WeakSet<Blob>();
const collected = new FinalizationRegistry<string>((name) => void removeFiles([name]));
let tabId: Promise<string | undefined> | undefined;
let callCount = 0;

/** Lets this tab's workers spill, and removes the files of tabs that have closed. */
export async function startSpilling(): Promise<void> {
  if (!(await (tabId = announceTab()))) return;
  // Listed first: a tab that opens in between has no file in the list.
  const names = await listFiles();
  const openIds = await openTabIds();
  await removeFiles(names.filter((name) => !openIds.some((id) => name.startsWith(`${id}.`))));
}

export async function nextSpillPrefix(): Promise<string | undefined> {
  const id = await tabId;
  return id && `${id}.${++callCount}.`;
}

export function adoptSpilled(file: File): void {
  holdCounts.set(file, 0);
  collected.register(file, file.name);
}

/** For a call that failed or was cancelled. */
export async function discardSpilled(prefix: string): Promise<void> {
  for (const waitMs of REMOVAL_WAITS_MS) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    if (await removeFiles((await listFiles()).filter((name) => name.startsWith(prefix)))) return;
  }
}

export function isSpilled(blob: Blob | undefined): blob is File {
  return blob !== undefined && holdCounts.has(blob);
}

/** Keeps a result's file until the returned function is called, once. Any other blob needs no keeping. */
export function holdSpilled(blob: Blob): () => void {
  if (!isSpilled(blob)) return () => {};
  const count = (change: number): void => void holdCounts.set(blob, holdCounts.get(blob)! + change);
  count(1);
  return () => {
    count(-1);
    if (holdCounts.get(blob) === 0 && claimed.has(blob)) void removeFiles([blob.name]);
  };
}

/** Each call of the returned function replaces what is held. An owner is the part of the app that made the blobs. */
export function createHolder(role: 'owner' | 'borrower'): (blobs: readonly (Blob | undefined)[]) => void {
  let releases: (() => void)[] = [];
  return (blobs) => {
    const previous = releases;
    if (role === 'owner') blobs.filter(isSpilled).forEach((blob) => claimed.add(blob));
    releases = blobs.filter(isSpilled).map(holdSpilled);
    previous.forEach((release) => release());
  };
}

async function listFiles(): Promise<string[]> {
  const folder = await openSpillFolder();
  const names: string[] = [];
  try {
    for await (const name of folder?.keys() ?? []) names.push(name);
  } catch {
    // The user has cleared the site's data, which leaves nothing to remove.
  }
  return names;
}

/** False if a file would not go. */
async function removeFiles(names: string[]): Promise<boolean> {
  const folder = await openSpillFolder();
  const outcomes = await Promise.allSettled(names.map((name) => folder?.removeEntry(name)));
  return outcomes.every(({ status }) => status === 'fulfilled');
}
