import { once } from 'node:events';
import { createServer } from 'node:http';
import sirv from 'sirv';

const LOOPBACK = '127.0.0.1';

/**
 * Serves the files under `folder` on loopback. They are listed once, at the start, and a request can only name an entry
 * of that list, so no spelling of a path leads out of the folder.
 *
 * @param {string} folder
 * @param {{ port?: number, headers?: Record<string, string> }} [options] Port 0, the default, picks a free one.
 * @returns {Promise<{ url: string, close(): void }>}
 */
export async function serveFolder(folder, { port = 0, headers = {} } = {}) {
  const sendFile = sirv(folder, { etag: true });
  const server = createServer((request, response) => {
    // Revalidating keeps a browser from showing an older version that was served on the same port.
    response.setHeaders(new Map(Object.entries({ 'Cache-Control': 'no-cache', ...headers })));
    if (request.method === 'GET' || request.method === 'HEAD') sendFile(request, response);
    else response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  });
  await once(server.listen(port, LOOPBACK), 'listening');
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
