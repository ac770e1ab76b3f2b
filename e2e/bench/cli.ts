import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { KiB } from '../../codecs/core/limits.ts';
import { runVisibly } from '../../scripts/commands.js';
import { bundle } from './bundle.ts';
import { gatherInputs } from './inputs.ts';
import type { Job } from './job.ts';
import type { ChosenJob } from './run-races.ts';

const USAGE = `Usage: npm run bench -- [options] [files or folders]

Races Bitlens against other packages in Chromium. With no files it uses generated data.

  --only PATTERN      Only jobs whose name matches this regular expression, such as 'zstd.*level 3'.
  --rounds N          Timed rounds. Without it: 7, or as many as start within 10 s.
  --head KIB          Only the first KIB kibibytes of each file.
  --native            Add the native tools' own benchmarks, where they are installed.
  --profile           List our functions by self time instead of racing.
  --scenario PATTERN  Drive the built app through the matching scenarios instead of racing.
  --against FOLDER    Another build's dist/, for the scenario that takes turns with it.
  --build-only        Build what these options need, and stop.
  --no-build          Run the last build.
  --list              Name the jobs and scenarios.`;

const FLAGS = {
  only: { type: 'string' },
  rounds: { type: 'string' },
  head: { type: 'string' },
  native: { type: 'boolean' },
  profile: { type: 'boolean' },
  scenario: { type: 'string' },
  against: { type: 'string' },
  'build-only': { type: 'boolean' },
  'no-build': { type: 'boolean' },
  list: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

function modulesIn(folder: string): string[] {
  const files = readdirSync(path.join(import.meta.dirname, folder)).filter((file) => file.endsWith('.ts'));
  return files.map((file) => path.basename(file, '.ts')).sort();
}

async function allJobs(): Promise<ChosenJob[]> {
  const suites = modulesIn('suites').map(async (suiteName) => {
    const { jobs } = (await import(`./suites/${suiteName}.ts`)) as { jobs: Job[] };
    return jobs.map((job) => ({ suiteName, job }));
  });
  return (await Promise.all(suites)).flat();
}

function matching<Item>(items: Item[], nameOf: (item: Item) => string, pattern = ''): Item[] {
  const chosen = items.filter((item) => new RegExp(pattern, 'i').test(nameOf(item)));
  if (chosen.length === 0) throw new Error(`${pattern} matches none of: ${items.map(nameOf).join(', ')}`);
  return chosen;
}

function positiveInteger(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`${flag} is ${JSON.stringify(text)}, but must be a whole number above 0`);
}

function runBuild(commandLine: string): void {
  if (!runVisibly(commandLine)) throw new Error('The build failed');
}

async function main(scratchFolder: string): Promise<string> {
  const { values: flags, positionals } = parseArgs({ options: FLAGS, allowPositionals: true });
  if (flags.help) return USAGE;
  if (flags.list) {
    const jobLines = (await allJobs()).map(({ job }) => `job: ${job.name}`);
    return [...jobLines, ...modulesIn('scenarios').map((name) => `scenario: ${name}`)].join('\n');
  }
  const rounds = positiveInteger('--rounds', flags.rounds);
  const headBytes = (positiveInteger('--head', flags.head) ?? Infinity) * KiB;
  const given = { files: await gatherInputs(positionals, scratchFolder, headBytes), scratchFolder, rounds };

  if (flags.scenario !== undefined) {
    const names = matching(modulesIn('scenarios'), (name) => name, flags.scenario);
    if (!flags['no-build']) runBuild('npm run build');
    if (flags['build-only']) return `Built for ${names.join(', ')}`;
    return (await import('./scenario.ts')).runScenarios(names, { ...given, only: flags.only }, flags.against);
  }

  const jobs = matching(await allJobs(), ({ job }) => job.name, flags.only);
  if (!flags['no-build']) {
    runBuild(`node scripts/build-kernels.js${flags.profile ? ' --names' : ''}`);
    await bundle(jobs.map(({ suiteName }) => suiteName));
  }
  if (flags['build-only']) return `Built for ${jobs.map(({ job }) => job.name).join(', ')}`;
  const { runRaces } = await import('./run-races.ts');
  return runRaces(jobs, { ...given, withNative: Boolean(flags.native), isProfiling: Boolean(flags.profile) });
}

const scratchFolder = mkdtempSync(path.join(tmpdir(), 'bitlens-bench-'));
process.on('exit', () => rmSync(scratchFolder, { recursive: true, force: true }));
try {
  console.log(await main(scratchFolder));
} catch (error) {
  console.error(`bench: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
