import { expect, test } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { get } from 'node:http';

const launch = (...flags) => spawnSync(process.execPath, ['bin/bitlens.js', ...flags], { encoding: 'utf8' });

test('the launcher refuses a port that is no port', () => {
  for (const port of ['http', '65536', '-1', '80.5', '']) {
    const { status, stderr } = launch(`--port=${port}`);
    expect(stderr).toContain(`--port is "${port}", but must be a whole number from 0 to 65535`);
    expect(status).toBe(2);
  }
});

test('the launcher says when the port is taken', ({ baseURL }) => {
  const { port } = new URL(baseURL);
  const { status, stderr } = launch('--port', port);
  expect(stderr).toContain(`Cannot listen on port ${port}: it is already in use`);
  expect(status).toBe(1);
});

test('the launcher shows its usage for an unknown flag', () => {
  const { status, stderr } = launch('--prot', '1');
  expect(stderr).toContain('Usage: bitlens');
  expect(status).toBe(2);
});

test('the launcher serves the built app and nothing else', async ({ baseURL }) => {
  // Unlike fetch, this sends the path as it is written.
  const statusOf = (path) =>
    new Promise((resolve, reject) => {
      get(baseURL, { path }, (response) => resolve(response.resume().statusCode)).on('error', reject);
    });
  for (const path of [
    '/package.json',
    '/../package.json',
    '/%2e%2e/package.json',
    '/..%2fpackage.json',
    '/%',
  ]) {
    expect(await statusOf(path), path).toBe(404);
  }
  expect(await statusOf('/')).toBe(200);
});
