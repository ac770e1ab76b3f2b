/** Finds the browser for the tests and the benchmark, and installs one if there is none. */
import { chromium } from '@playwright/test';
import { findOnPath, isExecutable, runVisibly } from './commands.js';

const PROGRAM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** Keep the browser from calling out on its own account. */
const QUIET_FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !isExecutable(setting)) {
    throw new Error(`CHROMIUM_PATH is ${JSON.stringify(setting)}, which is not a program`);
  }
  const candidates = [setting, ...PROGRAM_NAMES.map(findOnPath), chromium.executablePath()];
  return candidates.find((file) => file && isExecutable(file));
}

const REFUSAL = 'To refuse, set BITLENS_NO_INSTALL=1; CHROMIUM_PATH names a browser that you already have.';
/** For someone at a terminal to read the announcement and stop it. Unattended, nothing waits. */
const GRACE_SECONDS = 10;

function announce(plan) {
  console.error(`${plan}\n${REFUSAL}`);
  if (!process.stdin.isTTY || process.env.CI) return;
  console.error(`Starting in ${GRACE_SECONDS} seconds. Ctrl+C stops it.`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, GRACE_SECONDS * 1000);
}

/** Says all that it may do before it does any of it. The parameters are for tests. */
export function installChromium({
  run = runVisibly,
  mayUseApt = process.getuid?.() === 0 && !!findOnPath('apt-get'),
} = {}) {
  const need =
    'The browser tests and the benchmark need Chromium, and there is none in CHROMIUM_PATH or on PATH.';
  if (process.env.BITLENS_NO_INSTALL)
    return console.error(`${need} BITLENS_NO_INSTALL is set, so none is installed.`);
  const plan = [need, "Playwright's Chromium will be downloaded to its cache folder."];
  if (mayUseApt) {
    plan.push(
      'Since you are root, apt-get will then install, for the whole system, the libraries and fonts that it needs.',
      "If the download fails, apt-get will install Debian's chromium package instead.",
    );
  }
  announce(plan.join('\n'));
  if (run('npx playwright install --no-shell chromium')) {
    if (mayUseApt) run('npx playwright install-deps chromium');
  } else if (mayUseApt) {
    run('apt-get update -qq; apt-get install -y -qq --no-install-recommends chromium');
  }
}

/** @returns {{ executablePath: string, args: string[] }} Playwright's launch options. */
export function chromiumLaunchOptions() {
  if (!findChromium()) installChromium();
  const executablePath = findChromium();
  if (!executablePath) {
    throw new Error('There is no Chromium. Install it, and put it on PATH or in CHROMIUM_PATH');
  }
  return { executablePath, args: [...QUIET_FLAGS] };
}

/** For tests that need only a page. The headless shell builds no browser window, which halves the cost of a short test. */
export function pageOnlyLaunchOptions() {
  const shell = !process.env.CHROMIUM_PATH && findOnPath('chromium-headless-shell');
  return shell ? { executablePath: shell, args: [...QUIET_FLAGS] } : chromiumLaunchOptions();
}
