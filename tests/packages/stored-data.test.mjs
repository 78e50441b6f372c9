// Constraints, migrate and audit, run by the trimmed server from the .vsix.
import assert from 'node:assert/strict';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { command } = await unpackServer(folder);

test('a migration moves a record, and both it and an audit find that it breaks a new pattern', async () => {
  const cwd = join(folder, 'stored');
  const id = 'id: { _load: { client: InMemory, key: id } }\n';
  const files = {
    'context-engine.json': '{ "profiles": { "local": { "fileRoot": "data" } } }',
    'old/app.yml': id + 'zip: { _store: { client: File, key: "zips/${id}.json" } }\n',
    'new/app.yml': id + 'zip: { _store: { client: File, key: "users/${id}/zip.json" }, _state: { pattern: "^[0-9]{5}$" } }\n',
    'data/zips/7.json': '"SW1A"',
  };
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(cwd, name)), { recursive: true });
    await writeFile(join(cwd, name), text);
  }

  const migration = await command(cwd, 'migrate', 'old', 'new', '--write', '--backup', 'backup.jsonl');
  assert.equal(migration.status, 1, migration.output);
  assert.match(migration.output, /`app\.zip` must match/);
  assert.equal(JSON.parse(await readFile(join(cwd, 'data/users/7/zip.json'), 'utf8')), 'SW1A');

  const audit = await command(cwd, 'audit', '-m', 'new');
  assert.equal(audit.status, 1, audit.output);
  assert.match(audit.output, /pattern: app\.zip, in 1 record\n +users\/7\/zip\.json/);
});
