import { readdirSync } from 'node:fs';
import { addSample, chooseFiles, downloadFrom, expect, openApp, test } from './helpers/app.ts';
import { visitEveryView } from './helpers/tour.ts';

test('on every screen, requests fetch the app and carry nothing else', async ({ page, context, baseURL }) => {
  const requests = new Set();
  const refusals = [];
  context.on('request', (request) => requests.add(`${request.method()} ${request.url()}`));
  page.on('websocket', (socket) => requests.add(`SOCKET ${socket.url()}`));
  page.on(
    'console',
    (message) => /Content.Security.Policy/i.test(message.text()) && refusals.push(message.text()),
  );

  await openApp(page);
  await addSample(page, 'A .zst file');
  await downloadFrom(page);
  await chooseFiles(page, { 'secret name.txt': 'secret content. '.repeat(500) });
  await visitEveryView(page, async () => expect(page.url()).not.toContain('secret'));

  const ownFiles = ['', ...readdirSync('dist', { recursive: true })].map((name) => `GET ${baseURL}${name}`);
  expect([...requests].filter((request) => !ownFiles.includes(request))).toEqual([]);
  expect([...requests].join()).toContain('/assets/worker-');
  expect(refusals).toEqual([]);
});

test('the policy is in the page, and the launcher sends it with every file', async ({ page, request }) => {
  await openApp(page);
  const policy = await page.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none';/);
  expect(new Set(policy.split('; ').flatMap((directive) => directive.split(' ').slice(1)))).toEqual(
    new Set(["'none'", "'self'", "'wasm-unsafe-eval'"]),
  );
  const workerUrl = (page.workers()[0] ?? (await page.waitForEvent('worker'))).url();
  for (const url of ['./', workerUrl]) {
    expect((await request.get(url)).headers()['content-security-policy']).toBe(
      `${policy}; frame-ancestors 'none'`,
    );
  }
  const ranInline = await page.evaluate(() => {
    document.head.append(
      Object.assign(document.createElement('script'), { text: 'window.ranInline = true' }),
    );
    return 'ranInline' in window;
  });
  expect(ranInline).toBe(false);
});
