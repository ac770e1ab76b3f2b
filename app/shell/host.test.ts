import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isAnotherSite } from './host.ts';

const page = readFileSync('index.html', 'utf8');
const cutShort = new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) });

it.each([
  ['our page', false, page],
  ['our page without quotes', false, page.replaceAll('"', '')],
  ['a broken connection', false, cutShort],
  ['a proxy whose host is down', false, 'Bad Gateway', 502],
  ['a busy host', false, 'Slow down', 429],
  ['a page that only mentions us', true, '<title>Bitlens</title>'],
  ['a host with no such page', true, 'Not Found', 404],
  ['a redirect', true, '', 302],
  ['an endless stream', true, new ReadableStream(), 200, 'text/event-stream'],
])('%s is another site: %s', async (_, expected, body, status = 200, type = 'text/html') => {
  const response = new Response(body, { status, headers: { 'Content-Type': type } });
  expect(await isAnotherSite(response)).toBe(expected);
  expect(response.bodyUsed).toBe(false);
});
