import { lookup as mediaTypeOf } from 'mrmime';
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';

const LOOPBACK = '127.0.0.1';
const MISSING_FILE_CODES = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];

/** No part of the path may start with a dot, so no spelling of it leads out of the folder. */
function fileFor(folder, target) {
  let parts;
  try {
    parts = decodeURIComponent(target.replace(/^http:\/\/[^/]*|\?.*/g, '')).split(/[/\\]/);
  } catch {
    return undefined;
  }
  if (parts.some((part) => /^\.|\0/.test(part))) return undefined;
  return path.join(folder, ...parts, parts.at(-1) === '' ? 'index.html' : '');
}

/** One range, RFC 9110 §14.1.2, with its end excluded. A server may ignore any other Range, and send the whole file. */
function parseRange(header, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header) ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size };
}

/** Reading it whole before the reply starts lets every failure have a status. */
async function readWithTag(file) {
  const handle = await open(file);
  try {
    const { size, mtimeMs } = await handle.stat();
    return { bytes: await handle.readFile(), tag: `"${size}-${mtimeMs}"` };
  } finally {
    await handle.close();
  }
}

async function replyTo({ method, url, headers: asked }, folder) {
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, headers: { Allow: 'GET, HEAD' } };
  const file = fileFor(folder, url);
  if (!file) return { status: 404 };
  const { bytes, tag } = await readWithTag(file);
  const headers = {
    'Content-Type': mediaTypeOf(file)?.replace(/^text\/.*/, '$&;charset=utf-8') ?? 'application/octet-stream',
    'Accept-Ranges': 'bytes',
    ETag: tag,
  };
  if (asked['if-none-match'] === tag) return { status: 304, headers };
  const range = (asked['if-range'] ?? tag) === tag && parseRange(asked.range ?? '', bytes.length);
  if (!range) return { status: 200, headers, body: bytes };
  const { start, end } = range;
  if (start >= end) return { status: 416, headers: { 'Content-Range': `bytes */${bytes.length}` } };
  headers['Content-Range'] = `bytes ${start}-${end - 1}/${bytes.length}`;
  return { status: 206, headers, body: bytes.subarray(start, end) };
}

/**
 * Serves the files under `folder` on loopback, as they are at each request.
 *
 * @param {string} folder
 * @param {{ port?: number, headers?: Record<string, string> }} [options] Port 0, the default, picks a free one.
 * @returns {Promise<{ url: string, close(): void }>}
 */
export async function serveFolder(folder, { port = 0, headers = {} } = {}) {
  const server = createServer(async (request, response) => {
    const reply = await replyTo(request, folder).catch(({ code }) => ({
      status: MISSING_FILE_CODES.includes(code) ? 404 : 500,
    }));
    if (reply.body) response.setHeader('Content-Length', reply.body.length);
    // Revalidating keeps a browser from showing an older version that was served on the same port.
    response.writeHead(reply.status, { 'Cache-Control': 'no-cache', ...headers, ...reply.headers });
    response.end(reply.body);
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  // A connection that cannot be accepted, for lack of file descriptors, is no reason to stop.
  server.on('error', (error) => console.error(error.message));
  return {
    url: `http://${LOOPBACK}:${server.address().port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** @returns {Promise<number>} A loopback port that nothing listens on just now. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, LOOPBACK), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
