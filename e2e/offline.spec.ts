import { chromium } from '@playwright/test';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { brotliDecompressSync } from 'node:zlib';
import { serveFolder } from '../bin/static-server.js';
import { chromiumLaunchOptions } from '../scripts/chromium.js';
import { chooseFiles, downloadFrom, expect, test } from './helpers/app.ts';

test.use({ serviceWorkers: 'allow' });

const untilCopied = (page) =>
  expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true);

test('after one visit to a sub-path, the app can be installed and works without its host', async () => {
  const { outputDir } = test.info();
  cpSync('dist', `${outputDir}/site/tools`, { recursive: true });
  const host = await serveFolder(`${outputDir}/site`);
  // An incognito context never offers to install.
  const context = await chromium.launchPersistentContext(`${outputDir}/profile`, chromiumLaunchOptions());
  try {
    const [page] = context.pages();
    await page.goto(`${host.url}tools/`);
    await untilCopied(page);
    const devTools = await context.newCDPSession(page);
    expect(await devTools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });

    host.close();
    await devTools.send('Network.clearBrowserCache');
    await page.goto(`${host.url}tools/?from=bookmark#format=brotli`);
    await chooseFiles(page, { 'a.txt': 'made offline' });
    expect(String(brotliDecompressSync((await downloadFrom(page)).bytes))).toBe('made offline');
    await page.getByRole('tab', { name: 'Inspect' }).click();
    await expect(page.getByRole('tree')).toBeVisible();
  } finally {
    host.close();
    await context.close();
  }
});

test('a new version waits while another tab is open, and takes over when the only one reloads', async ({
  page,
  context,
}) => {
  const site = test.info().outputPath('site');
  cpSync('dist', site, { recursive: true });
  const edit = (name, from, to) =>
    writeFileSync(`${site}/${name}`, readFileSync(`${site}/${name}`, 'utf8').replace(from, to));
  const isWaiting = () => page.evaluate(async () => !!(await navigator.serviceWorker.ready).waiting);
  let host = await serveFolder(site);
  try {
    await page.goto(host.url);
    await untilCopied(page);
    host.close();
    edit('index.html', '<title>Bitlens', '<title>Newer');
    edit('sw.js', /(?=","url":"index\.html")/, 'newer');
    host = await serveFolder(site, { port: Number(new URL(host.url).port) });
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect.poll(isWaiting).toBe(true);

    const other = await context.newPage();
    await other.goto(host.url, { waitUntil: 'networkidle' });
    expect([await other.title(), await isWaiting()]).toEqual(['Bitlens', true]);
    await other.close();
    const countHolders = async () =>
      new Set((await navigator.locks.query()).held.map(({ clientId }) => clientId)).size;
    await expect.poll(() => page.evaluate(countHolders)).toBe(1);
    // On a busy machine the page may still be loading when the handover is due; the next reload then brings it.
    await expect(async () => {
      await page.reload();
      await expect(page).toHaveTitle('Newer', { timeout: 8000 });
    }).toPass({ timeout: 40_000 });
  } finally {
    host.close();
  }
});

test('the copy covers for a host that is down or silent, and steps aside for another program', async ({
  page,
}) => {
  const host = await serveFolder('dist');
  await page.goto(host.url);
  await untilCopied(page).finally(host.close);

  const isCopied = async () => !!(await caches.match('index.html', { ignoreSearch: true }));
  expect(await page.evaluate(isCopied)).toBe(true);

  let answer;
  const other = createServer((_, response) => answer(response));
  await once(other.listen(Number(new URL(host.url).port), '127.0.0.1'), 'listening');
  async function titleWhen(nextAnswer) {
    answer = nextAnswer;
    await page.reload();
    return page.title();
  }
  try {
    expect(await titleWhen((response) => response.writeHead(502).end())).toBe('Bitlens');
    expect(await titleWhen(() => {})).toBe('Bitlens');
    other.closeAllConnections();
    const otherPage = (response) =>
      response.setHeader('Content-Type', 'text/html').end('<title>Other</title>');
    // A busy machine may miss the answer once.
    await expect.poll(() => titleWhen(otherPage)).toBe('Other');
    expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
    await expect.poll(() => page.evaluate(isCopied)).toBe(false);
  } finally {
    other.close();
    other.closeAllConnections();
  }
});
