/** Scenarios drive the built app as a user would. Every file in `scenarios/` exports one, named `scenario`. */
import { chromium, type Browser, type Page } from '@playwright/test';
import { existsSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { serveFolder } from '../../bin/static-server.js';
import { chromiumLaunchOptions } from '../../scripts/chromium.js';
import { root } from '../../scripts/commands.js';
import type { InputFile } from './inputs.ts';
import { describeSetting, markdownTable } from './report.ts';
import { residentBytes } from './resident-memory.ts';

export interface ScenarioContext {
  files: InputFile[];
  /** For files that the scenario makes. It is removed afterwards. */
  scratchFolder: string;
  /** The value of `--rounds`, if it was given. */
  rounds?: number;
  /** The value of `--only`, for a scenario of several jobs. */
  only?: string;
  /** Where the build that `--against` names is served. */
  otherBuildUrl?: string;
  /** Runs `use` in a new browser with an empty profile on disk. Its page is blank: start with `page.goto('./')`. */
  withPage<Result>(use: (page: Page) => Promise<Result>): Promise<Result>;
}

export interface ScenarioRow {
  measure: string;
  /** With its unit. */
  value: string;
}

export type Scenario = (context: ScenarioContext) => Promise<ScenarioRow[]>;

/**
 * The most resident memory held since `withPage` began, by the tab (its workers included) and by the browser's main
 * process, which keeps blobs. Linux records these peaks exactly; elsewhere this gives undefined.
 */
export async function peakMemory(
  page: Page,
): Promise<{ tabBytes: number; browserBytes: number } | undefined> {
  if (process.platform !== 'linux') return undefined;
  const processInfo = await browserProcesses(page);
  const largestPeak = (kind: string) =>
    Math.max(...processInfo.filter(({ type }) => type === kind).map(({ id }) => residentBytes(id, 'VmHWM')));
  return { tabBytes: largestPeak('renderer'), browserBytes: largestPeak('browser') };
}

export async function browserProcesses(page: Page): Promise<{ id: number; type: string }[]> {
  const session = await browserOf(page).newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo;
}

function browserOf(page: Page): Browser {
  return page.context().browser()!;
}

function serveOtherBuild(given: string): ReturnType<typeof serveFolder> {
  const folder = path.resolve(process.env.INIT_CWD ?? '.', given);
  if (!existsSync(path.join(folder, 'index.html')) || !existsSync(path.join(folder, 'assets')))
    throw new Error(`--against is ${given}, which is not a built app. Give a build's dist folder`);
  return serveFolder(folder);
}

/** Returns the report. */
export async function runScenarios(
  names: string[],
  given: Omit<ScenarioContext, 'withPage'>,
  otherBuildFolder?: string,
): Promise<string> {
  const appFolder = path.join(root, 'dist');
  if (!existsSync(appFolder)) throw new Error('The app is not built. Run without --no-build');
  const server = await serveFolder(appFolder);
  const otherServer = otherBuildFolder === undefined ? undefined : await serveOtherBuild(otherBuildFolder);
  let browserVersion = '';

  // Playwright's usual contexts are incognito, where files that the app writes to disk would be kept in memory.
  const withPage: ScenarioContext['withPage'] = async (use) => {
    const profileFolder = mkdtempSync(path.join(given.scratchFolder, 'profile-'));
    const options = { ...chromiumLaunchOptions(), baseURL: server.url, serviceWorkers: 'block' as const };
    const context = await chromium.launchPersistentContext(profileFolder, options);
    try {
      // A tab that knows its past would bring back the last round's files, and work on those too.
      await context.addInitScript("if (location.protocol === 'http:') sessionStorage.clear()");
      const [page] = context.pages();
      browserVersion = browserOf(page).version();
      return await use(page);
    } finally {
      await context.close();
    }
  };

  try {
    const rows: string[][] = [];
    for (const name of names) {
      console.error(`Running ${name}`);
      const { scenario } = (await import(`./scenarios/${name}.ts`)) as { scenario: Scenario };
      for (const { measure, value } of await scenario({
        ...given,
        withPage,
        otherBuildUrl: otherServer?.url,
      }))
        rows.push([name, measure, value]);
    }
    const table = markdownTable(['scenario', 'measure', 'value'], rows, 2);
    return `${table}\n\n${describeSetting(given.files, browserVersion)}`;
  } finally {
    server.close();
    otherServer?.close();
  }
}
