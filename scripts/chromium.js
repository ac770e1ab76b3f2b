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

function installChromium() {
  console.error("No Chromium in CHROMIUM_PATH or on PATH. Downloading Playwright's.");
  const isRootOnDebian = process.getuid?.() === 0 && findOnPath('apt-get');
  // The download lacks the system's libraries, which only root can add.
  if (runVisibly('npx playwright install --no-shell chromium')) {
    if (isRootOnDebian) runVisibly('npx playwright install-deps chromium');
  } else if (isRootOnDebian) {
    console.error("The download failed. Installing Debian's chromium package instead.");
    runVisibly('apt-get update -qq; apt-get install -y -qq --no-install-recommends chromium');
  }
  return findChromium();
}

/** @returns {{ executablePath: string, args: string[] }} Playwright's launch options. */
export function chromiumLaunchOptions() {
  const executablePath = findChromium() ?? installChromium();
  if (!executablePath) {
    throw new Error('Chromium could not be installed. Install it, and put it on PATH or in CHROMIUM_PATH');
  }
  return { executablePath, args: [...QUIET_FLAGS] };
}

/** For tests that need only a page. The headless shell builds no browser window, which halves the cost of a short test. */
export function pageOnlyLaunchOptions() {
  const shell = !process.env.CHROMIUM_PATH && findOnPath('chromium-headless-shell');
  return shell ? { executablePath: shell, args: [...QUIET_FLAGS] } : chromiumLaunchOptions();
}
