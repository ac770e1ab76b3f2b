/** Listing, unpacking and writing archives. */
import type { Entry, Listing } from '../archives/entry.ts';
import { checkEntries } from '../archives/extract.ts';
import { listArchive, type ListJob } from '../archives/list.ts';
import type * as Pack from '../archives/pack.ts';
import type { TaskContext } from '../pool/task.ts';

export { extractEntry, extractStream } from '../archives/extract.ts';

const FIRST_REPORT_MS = 50;
const REPORT_INTERVAL_MS = 300;

/** Entries are reported in batches as they are found, and the result has those that are left. */
export async function list(job: ListJob, context: TaskContext<Entry[]>): Promise<Listing> {
  let batch: Entry[] = [];
  let reportedCount = 0;
  let dueMs = performance.now() + FIRST_REPORT_MS;
  const listing = await listArchive(job, (entry) => {
    batch.push(entry);
    if (performance.now() < dueMs) return;
    context.report(batch);
    reportedCount += batch.length;
    batch = [];
    dueMs = performance.now() + REPORT_INTERVAL_MS;
  });
  return { ...listing, entries: listing.entries.slice(reportedCount) };
}

export function check(
  job: Parameters<typeof checkEntries>[0],
  context: TaskContext<number>,
): Promise<Map<number, string>> {
  return checkEntries(job, context.reportThrottled);
}

export const packTar: typeof Pack.packTar = async (files) =>
  (await import('../archives/pack.ts')).packTar(files);

export const repackAsZip: typeof Pack.repackAsZip = async (job) =>
  (await import('../archives/pack.ts')).repackAsZip(job);
