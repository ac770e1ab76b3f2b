/** Runs every check, on past a failure so that one run shows them all. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromiumLaunchOptions } from './chromium.js';
import { root, runVisibly } from './commands.js';

/** The checks of one stage run side by side. The test runners fill every core on their own. */
const STAGES = [
  { lint: 'npm run lint:code', formatting: 'npm run lint:format', types: 'npm run types' },
  { 'unit tests': 'npm run test:unit -- --maxWorkers=100%' },
  { 'browser tests': 'npm run test:e2e' },
];

async function check([name, commandLine]) {
  const startMs = performance.now();
  const [exitCode] = await once(spawn(commandLine, { cwd: root, shell: true, stdio: 'inherit' }), 'exit');
  return { name, hasPassed: exitCode === 0, seconds: Math.round((performance.now() - startMs) / 1000) };
}

try {
  console.error(`Using the Chromium at ${chromiumLaunchOptions().executablePath}`);
} catch (error) {
  // The other checks still run, and the browser tests fail without a second try at installing.
  console.error(error.message);
  process.env.BITLENS_NO_INSTALL = '1';
}
if (!runVisibly('npm run kernels')) process.exit(1);

const results = [];
for (const stage of STAGES) results.push(...(await Promise.all(Object.entries(stage).map(check))));
console.log();
for (const { name, hasPassed, seconds } of results) {
  console.log(`${hasPassed ? 'passed' : 'FAILED'}  ${name} (${seconds} s)`);
}
process.exitCode = results.every(({ hasPassed }) => hasPassed) ? 0 : 1;
