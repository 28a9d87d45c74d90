// Serves files on loopback, with HTTP ranges, for the playground, the browser tests and the benchmark.
import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

export const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

function findFile(folders, url) {
  // Parsing resolves every `..`, and nothing is decoded after it, so the path stays within its folder.
  const path = new URL(url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
  return Object.entries(folders)
    .filter(([prefix]) => path.startsWith(prefix))
    .map(([prefix, folder]) => join(folder, path.slice(prefix.length)))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

async function send(file, request, response) {
  const { size } = statSync(file);
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range) ?? [];
  const range = first && { start: Number(first), end: Math.min(Number(last), size - 1) };
  if (range && range.start > range.end) return void response.writeHead(416).end();
  response.writeHead(range ? 206 : 200, {
    'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
    'Content-Length': range ? range.end - range.start + 1 : size,
    ...(range && { 'Content-Range': `bytes ${range.start}-${range.end}/${size}` }),
  });
  await pipeline(createReadStream(file, range), response);
}

/** `folders` has a folder for each start of a path, such as `/` or `/data/`. Port 0 is any that is free. */
export async function serve(folders, { headers = {}, port = 0 } = {}) {
  const answer = async (request, response) => {
    response.setHeaders(new Map(Object.entries(headers)));
    const file = findFile(folders, request.url);
    if (file) await send(file, request, response);
    else response.writeHead(404).end();
  };
  const server = createServer((request, response) => answer(request, response).catch(() => response.destroy()));
  await new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
