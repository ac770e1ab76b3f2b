/** Drives the bundled suites in Chromium. */
import { chromium, type JSHandle, type Page } from '@playwright/test';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { serveFolder } from '../../bin/static-server.js';
import { chromiumLaunchOptions } from '../../scripts/chromium.js';
import type * as PageModule from './browser/page.ts';
import { bundleFolder } from './bundle.ts';
import type { InputFile } from './inputs.ts';
import type { Job } from './job.ts';
import { runNative } from './native.ts';
import { profile } from './profile.ts';
import { describeRaces, describeSetting, type JobResult } from './report.ts';

/** Isolation makes the timer tick at 5 µs instead of 100 µs. */
const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const DEFAULT_ROUNDS = 7;
/** Unless the rounds are given, a job starts no new round after this long. */
const JOB_BUDGET_MS = 10_000;

export interface ChosenJob {
  suiteName: string;
  job: Job;
}

export interface RaceSettings {
  files: InputFile[];
  scratchFolder: string;
  rounds?: number;
  withNative: boolean;
  isProfiling: boolean;
}

async function repeat(rounds: number | undefined, round: () => Promise<void>): Promise<void> {
  const endMs = rounds ? Infinity : performance.now() + JOB_BUDGET_MS;
  for (let left = rounds ?? DEFAULT_ROUNDS; left > 0 && performance.now() < endMs; left--) await round();
}

function openRace(
  page: Page,
  { suiteName, job }: ChosenJob,
  { files, isProfiling }: RaceSettings,
): Promise<JSHandle<PageModule.OpenRace>> {
  const request = {
    suiteUrl: `/suites/${suiteName}.js`,
    jobName: job.name,
    files: files.map(({ name }, index) => ({ name, url: `/input-${index}` })),
  };
  return page.evaluateHandle(
    async ({ moduleUrl, request, isProfiling }) => {
      const { openInPage, openInWorker } = (await import(moduleUrl)) as typeof PageModule;
      return (isProfiling ? openInPage : openInWorker)(request);
    },
    { moduleUrl: '/page.js', request, isProfiling },
  );
}

function assembleSite(jobs: ChosenJob[], { files, scratchFolder }: RaceSettings): string {
  const unbuilt = jobs.find(
    ({ suiteName }) => !existsSync(path.join(bundleFolder, `suites/${suiteName}.js`)),
  );
  if (unbuilt) throw new Error(`The last build has no ${unbuilt.suiteName} suite. Run without --no-build`);
  const site = path.join(scratchFolder, 'site');
  cpSync(bundleFolder, site, { recursive: true });
  for (const [index, file] of files.entries())
    cpSync(file.path, path.join(site, `input-${index}`), { dereference: true });
  return site;
}

/** Returns the report. Each job gets a new page and worker, so that none inherits another's heap. */
export async function runRaces(jobs: ChosenJob[], settings: RaceSettings): Promise<string> {
  const { files, rounds, withNative, isProfiling } = settings;
  const server = await serveFolder(assembleSite(jobs, settings), { headers: ISOLATION_HEADERS });
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const results: JobResult[] = [];
    const profiles: string[] = [];
    for (const chosen of jobs) {
      const { job } = chosen;
      console.error(`Running ${job.name}`);
      const page = await browser.newPage();
      await page.goto(server.url);
      const race = await openRace(page, chosen, settings);
      if (isProfiling) {
        const table = await profile(page, () =>
          repeat(rounds, () => race.evaluate(({ runner }) => runner.runOurs())),
        );
        profiles.push(`## ${job.name}\n\n${table}\n`);
      } else {
        await repeat(rounds, () => race.evaluate(({ runner }) => runner.runRound()));
        results.push({ job, contenders: await race.evaluate(async ({ runner }) => runner.results()) });
      }
      await page.close();
    }
    for (const result of results) {
      if (withNative && result.job.native) result.native = runNative(result.job.native, files);
    }
    const body = isProfiling ? profiles.join('\n') : describeRaces(results, files);
    return `${body}\n${describeSetting(files, browser.version())}`;
  } finally {
    await browser.close();
    server.close();
  }
}
