import type { Job } from '../job.ts';
import { RaceRunner } from './race-runner.ts';

export interface RaceRequest {
  suiteUrl: string;
  jobName: string;
  files: { name: string; url: string }[];
}

/** Loads a job and its files, and warms the contenders up. */
export async function openRace({ suiteUrl, jobName, files }: RaceRequest): Promise<RaceRunner> {
  const { jobs } = (await import(/* @vite-ignore */ suiteUrl)) as { jobs: Job[] };
  const job = jobs.find(({ name }) => name === jobName);
  if (!job) throw new Error(`The last build has no job named ${jobName}. Build again`);
  const runner = new RaceRunner(await job.load());
  const loading = files.map(async ({ name, url }) => {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${name} could not be loaded: status ${response.status}`);
    return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
  });
  await runner.prepare(await Promise.all(loading));
  return runner;
}
