import { defineConfig } from '@playwright/test';
import { freePort } from './bin/static-server.js';
import { pageOnlyLaunchOptions } from './scripts/chromium.js';

// Each Playwright worker loads this file again, and inherits the port through the environment.
const port = (process.env.BITLENS_TEST_PORT ||= String(await freePort()));
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  // A test that needs its second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  // Generous, because a test's duration says nothing here: speed belongs to the benchmark.
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    baseURL,
    viewport: { width: 1280, height: 800 },
    launchOptions: pageOnlyLaunchOptions(),
    // Otherwise every test would fetch the whole app for its offline copy.
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
  },
  webServer: {
    command: `npm run build && node bin/bitlens.js --port ${port}`,
    url: baseURL,
    timeout: 300_000,
  },
});
