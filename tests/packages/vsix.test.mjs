// The release executable is trimmed and compiled ahead of time, so each library that it loads late is made to load here.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { packageJson } from '../../scripts/lib/paths.mjs';
import { findTarget, vsixPath } from '../../scripts/lib/targets.mjs';
import { vsixProblems } from '../../scripts/lib/vsix-check.mjs';
import { readZip } from '../../scripts/lib/zip.mjs';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { executable, env, command } = await unpackServer(folder);

test('the server has the version in package.json', async () => {
  assert.equal((await command(folder, '--version')).output.trim(), packageJson.version);
});

test('the check of a .vsix notices a missing file, a stray one and the wrong platform', async () => {
  const files = await readZip(vsixPath());
  assert.deepEqual(vsixProblems(files, findTarget()), []);

  const other = { ...findTarget(), name: process.arch === 'x64' ? 'linux-arm64' : 'linux-x64' };
  assert.match(vsixProblems(files, other).join('\n'), /context-engine(\.exe)? is for \w+-\w+/);

  files.delete('extension/dist/client/extension.js');
  files.set('extension/.env', { bytes: Buffer.alloc(0), mode: 0o644 });
  assert.deepEqual(vsixProblems(files, findTarget()), [
    'extension/dist/client/extension.js is missing.',
    'extension/.env does not belong.',
  ]);
});

test('the language server reports a mistake', { timeout: 60_000 }, async (t) => {
  const path = join(folder, 'manifests-examples', 'mistakes', 'placeholders.yml');
  const server = spawn(executable, ['lsp'], { env: { ...process.env, ...env }, stdio: ['pipe', 'pipe', 'inherit'] });
  t.after(() => server.kill());

  const send = (/** @type {object} */ message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  let received = '';
  const chunks = server.stdout.setEncoding('utf8')[Symbol.asyncIterator]();
  const receive = async (/** @type {string} */ text) => {
    while (!received.includes(text)) {
      const { done, value } = await chunks.next();
      assert.ok(!done, `The server ended before it sent ${text}:\n${received}`);
      received += value;
    }
  };

  send({ id: 1, method: 'initialize', params: { processId: process.pid, rootUri: null, capabilities: {} } });
  await receive('"capabilities"');
  send({ method: 'initialized', params: {} });
  const textDocument = { uri: pathToFileURL(path).href, languageId: 'yaml', version: 1, text: await readFile(path, 'utf8') };
  send({ method: 'textDocument/didOpen', params: { textDocument } });
  await receive('"unknown-key"');
});

test('the server loads a value over HTTP', async (t) => {
  const port = await listen(
    t,
    createServer((_, response) => response.end('{"rate": 1.25}')),
  );
  const result = await evaluate({ _load: { client: 'HTTP', url: `http://127.0.0.1:${port}/rate` } });
  assert.deepEqual(result.value, { rate: 1.25 });
});

for (const driver of ['postgres', 'mysql', 'redis']) {
  test(`the ${driver} driver reaches a server, and its hanging up is a ClientError`, async (t) => {
    let connections = 0;
    const port = await listen(
      t,
      createTcpServer((socket) => ++connections && socket.destroy()),
    );
    const load = driver === 'redis' ? { client: 'KVS', key: 'k' } : { client: 'Db', connection: 'main', table: 't', map: { id: 'id' } };
    const profile =
      driver === 'redis'
        ? { kvs: { url: `redis://127.0.0.1:${port}` } }
        : { connections: { main: { driver, host: '127.0.0.1', port, database: 'd', username: 'u', password: 'unused' } } };

    const { error } = await evaluate({ _load: load }, { ...profile, timeoutSeconds: 5 });
    assert.equal(error.cause, 'ClientError');
    assert.ok(connections > 0, error.message);
  });
}

/**
 * @param {import('node:test').TestContext} t
 * @param {import('node:net').Server} server
 * @returns {Promise<number>} Its port.
 */
async function listen(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
}

/**
 * Evaluates the one key of a new set.
 * @param {object} key
 * @param {object} [profile]
 */
async function evaluate(key, profile = {}) {
  const set = await mkdtemp(join(folder, 'set-'));
  await writeFile(join(set, 'app.yml'), JSON.stringify({ key }, null, 2));
  await writeFile(join(set, 'context-engine.json'), JSON.stringify({ manifests: ['.'], profiles: { test: profile } }));
  const { stdout, output } = await command(set, 'eval', 'app.key', '--format', 'json');
  assert.ok(stdout.startsWith('{'), output);
  return JSON.parse(stdout);
}
