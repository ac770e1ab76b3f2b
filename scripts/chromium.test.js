import { afterEach, expect, it, vi } from 'vitest';
import { installChromium } from './chromium.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** What is said and what would be run, in order. Nothing is really run. */
function transcriptOf({ refusal = '', mayUseApt = true, downloads = true }) {
  const lines = [];
  vi.stubEnv('BITLENS_NO_INSTALL', refusal).stubEnv('CI', '1');
  vi.spyOn(console, 'error').mockImplementation((line) => lines.push(line));
  const run = (commandLine) => lines.push(`$ ${commandLine}`) && downloads;
  installChromium({ run, mayUseApt });
  return lines;
}

it.each([
  [true, /^\$ npx playwright install-deps/],
  [false, /^\$ apt-get update/],
])('announces apt-get and how to refuse, before a download whose success is %s', (downloads, last) => {
  const [announcement, ...commands] = transcriptOf({ downloads });
  expect(announcement).toMatch(/need Chromium[^]*apt-get will[^]*BITLENS_NO_INSTALL=1/);
  expect(commands.at(-1)).toMatch(last);
});

it.each([true, false])('leaves the system alone for an ordinary user', (downloads) => {
  expect(transcriptOf({ downloads, mayUseApt: false }).join()).not.toMatch(/apt-get|install-deps/);
});

it('runs nothing when refused', () => {
  expect(transcriptOf({ refusal: '1' })).toEqual([expect.stringContaining('none is installed')]);
});
