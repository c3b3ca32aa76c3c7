import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { BIN, scratch } from '../support/command.js';
import { startPlayground } from '../support/packed.js';

const { run, write, path } = scratch();
write('other.cnf', 'p cnf 9 0\n');
const { child, url } = await startPlayground(BIN, path(write('50% ä.cnf', 'p cnf 1 0\n')));
const { port, hostname } = new URL(url);
afterAll(() => void child.kill());

async function ask(target: string, options: object = {}) {
  const [response] = await once(request({ hostname, port, path: target, ...options }).end(), 'response');
  return [response.statusCode, (await response.toArray()).join('')];
}

test('it gives out its own files and the named one, on the loopback address', async () => {
  expect(hostname).toBe('127.0.0.1');
  expect(await ask('/?x')).toEqual([200, expect.stringContaining('<title>chronocount')]);
  expect(await ask(`/given/${encodeURIComponent('50% ä.cnf')}`)).toEqual([200, 'p cnf 1 0\n']);
  expect(await ask('/worker.js', { method: 'HEAD' })).toEqual([200, '']);
});

test.each(['/given/other.cnf', '/other.cnf', '/../index.js', '/%2e%2e/cli/main.js', '/examples', '/%', '//'])(
  'and not %s',
  async (target) => {
    expect((await ask(target))[0]).toBe(404);
  },
);

test('it checks the host and the method', async () => {
  const statusFor = async (host: string) => (await ask('/given.json', { headers: { host } }))[0];
  const hosts = [`localhost:${port}`, `other.test:${port}`, `localhost.other.test:${port}`, '127.0.0.1.other.test'];
  expect(await Promise.all(hosts.map(statusFor))).toEqual([200, 403, 403, 403]);
  expect((await ask('/', { method: 'POST' }))[0]).toBe(405);
});

test('a missing file and a port in use get a message, and a signal is its normal end', async () => {
  expect(run(['playground', 'missing.cnf'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
  expect(run(['playground', '--port', port])).toMatchObject({ status: 2, stderr: expect.stringContaining('in use') });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
