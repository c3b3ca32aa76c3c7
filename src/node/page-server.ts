import { once } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { InputError } from '../base/errors.js';
import { errorCode, fs } from './files.js';

const LOOPBACK = '127.0.0.1';
/** Another name that leads here belongs to a foreign site, which must not read the files. Any port may be forwarded to ours. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};
const BYTES = 'application/octet-stream';

const HEADERS = {
  Allow: 'GET, HEAD',
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export interface GivenFile {
  readonly name: string;
  readonly role: 'model' | 'weights' | 'evidence' | 'part';
  readonly content: Uint8Array;
}

/** What the page is to open. */
export interface Given {
  readonly files: readonly GivenFile[];
  readonly settings: Readonly<Record<string, string | undefined>>;
  readonly assumptions: readonly number[];
}

type Resource = readonly [type: string, content: string | Uint8Array];

/** Serves a folder and the given files, all read beforehand, so that no request ever names a path on the disk. Gives its address. */
export async function servePage(folder: string, given: Given | undefined, port: number): Promise<string> {
  const resources = new Map<string, Resource>();
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = name === 'index.html' ? '/' : `/${name.replaceAll(sep, '/')}`;
    if (fs.statSync(join(folder, name)).isFile())
      resources.set(path, [TYPES[extname(name)] ?? BYTES, fs.readFileSync(join(folder, name))]);
  }
  resources.set('/index.html', resources.get('/') as Resource);
  if (given !== undefined) {
    const files = given.files.map(({ name, role }) => ({ name, role }));
    // By this the page knows, after a reload, that it has opened just these files before.
    const hash = process
      .getBuiltinModule('node:crypto')
      .createHash('sha256')
      .update(JSON.stringify({ ...given, files }));
    for (const { name, content } of given.files) {
      resources.set(`/given/${name}`, [BYTES, content]);
      hash.update(content);
    }
    resources.set('/given.json', [TYPES['.json'], JSON.stringify({ ...given, files, id: hash.digest('hex') })]);
  }
  // Only this command needs the module, which is slow to load.
  const server: Server = process.getBuiltinModule('node:http').createServer((request, response) => {
    const [status, [type, content]] = respond(request, resources);
    response
      .writeHead(status, { ...HEADERS, 'Content-Type': type, 'Content-Length': Buffer.byteLength(content) })
      .end(content);
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : errorCode(error);
    throw new InputError(`cannot listen on port ${port}: ${cause}; choose another with --port`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

function respond(
  { headers, method, url = '' }: IncomingMessage,
  resources: ReadonlyMap<string, Resource>,
): [status: number, Resource] {
  if (!OWN_HOST.test(headers.host ?? '')) return [403, ['text/plain', 'Ask for this page as localhost.\n']];
  if (method !== 'GET' && method !== 'HEAD') return [405, ['text/plain', 'This server only gives out files.\n']];
  const resource = resources.get(process.getBuiltinModule('node:querystring').unescape(url.split('?')[0]));
  return resource === undefined ? [404, ['text/plain', 'There is no such file.\n']] : [200, resource];
}
