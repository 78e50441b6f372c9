// The generators, run by the trimmed server from the .vsix.
import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { command } = await unpackServer(folder);
const example = join(folder, 'manifests-examples', 'multi-tenant');

/** @param {string[]} args */
async function printed(...args) {
  const { stdout, output } = await command(example, ...args);
  assert.equal(output, stdout);
  return stdout;
}

/** @type {[string, string][]} */
const outputs = [
  ['graph session.greeting', '["session.user.name<br>Db → KVS"]'],
  ['graph --format dot', '[label="features.single_sign_on\\nalias"'],
  ['graph --format json --max-keys 500', '"kind": "alias"'],
  ['docs', "### session.user.name\n\nThe user's full name."],
  ['types --lang csharp', 'public StoredAccessor<long?> TeamId'],
  ['types --lang typescript', '"session.user.team_id"?: number | null;'],
  ['types --lang python', 'team_id: int | None'],
  ['scaffold --sample data/plans/starter.json', 'seats:\n  _state: { type: integer }'],
  ['scaffold --table users --connection connections.tenant', 'where: id = ${users_id}'],
];
for (const [line, expected] of outputs) {
  test(line, async () => {
    const text = await printed(...line.split(' '));
    assert.ok(text.includes(expected), text);
  });
}

test('a JSON Schema goes back into keys', async () => {
  const schema = join(folder, 'keys.schema.json');
  await writeFile(schema, await printed('types', '--lang', 'json-schema'));
  const manifest = await printed('scaffold', '--schema', schema, '--pointer', '/properties/settings');
  assert.match(manifest, / {2}# postgres, mysql or sqlite\.\n {2}driver:\n {4}_state: \{ type: string, default: sqlite \}/);
});
