/** Keeps each large result's file for as long as some part of the app shows it. */
import { createHolder, isSpilled } from '../workers/spill/keeper.ts';
import { useJobs } from './compress/jobs.ts';
import { useInspect } from './inspect/store.ts';
import { useWorkspace, type WorkspaceFile } from './shell/workspace.ts';

export function holdShownResults(): void {
  const holdForJobs = createHolder();
  useJobs.subscribe(({ jobs }) =>
    holdForJobs([...jobs.values()].flatMap(({ result, stale }) => [result?.output, stale?.output])),
  );

  const holdForInspect = createHolder();
  useInspect.subscribe(({ file, output }) => holdForInspect([file?.job.source, output]));

  const holdForWorkspace = createHolder();
  let reused: WorkspaceFile[] = [];
  useWorkspace.subscribe(({ files }, previous) => {
    if (files === previous.files) return;
    const candidates = new Set([...reused, ...files.filter(({ blob }) => isSpilled(blob))]);
    reused = [...candidates].filter((result) => files.some((file) => mayRead(file, result)));
    holdForWorkspace(reused.map(({ blob }) => blob));
  });
}

/** A slice does not tell what it was cut from, so any later entry that is no `File` of its own counts. */
function mayRead(file: WorkspaceFile, result: WorkspaceFile): boolean {
  return file.id === result.id || (file.id > result.id && !(file.blob instanceof File));
}
