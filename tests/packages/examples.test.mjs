// The examples, run by the server from the .vsix.
import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { command } = await unpackServer(folder);
const examples = join(folder, 'manifests-examples');

/**
 * @param {string} example
 * @param {string[]} args
 */
async function json(example, ...args) {
  const { stdout, output } = await command(join(examples, example), ...args, '--format', 'json');
  assert.ok(stdout.startsWith('{'), output);
  return JSON.parse(stdout);
}

for (const example of ['multi-tenant', 'context-dialect']) {
  test(`${example} has no diagnostic`, async () => {
    assert.deepEqual((await json(example, 'check')).diagnostics, []);
  });

  test(`the tests of ${example} pass`, async () => {
    const { passed, failed } = await json(example, 'test');
    assert.ok(passed > 0);
    assert.equal(failed, 0);
  });
}

/** @type {[string, string, unknown][]} */
const values = [
  ['multi-tenant', 'session.greeting', 'Hello Marta Silva, welcome to Acme Tools'],
  ['multi-tenant', 'session.team --input request.user_id=2', { name: 'Support', time_zone: 'UTC' }],
  [
    'multi-tenant',
    'session.user --input request.tenant=globex',
    {
      name: 'Jonas Weber',
      email: 'jonas@globex.example',
      phone: '********',
      role: 'admin',
      team_id: 1,
      locale: 'de',
      sender: 'Jonas Weber <jonas@globex.example>',
    },
  ],
  ['multi-tenant', 'billing.plan.limits', { seats: 250, projects: 1000 }],
  ['multi-tenant', 'features --input request.tenant=globex', { flags: { new_dashboard: false, bulk_export: true }, single_sign_on: false }],
  ['context-dialect', 'receipt', 'Ines, please return your books to Old Mill within 21 days'],
  ['context-dialect', 'receipt --memory card_number=1043', 'Ravi, please return your books to Harbour Street within 42 days'],
];

for (const [example, args, expected] of values) {
  test(`${example}: eval ${args}`, async () => {
    const { value, error } = await json(example, 'eval', ...args.split(' '));
    assert.deepEqual(error ?? value, expected);
  });
}

test('each comment in mistakes names the diagnostic below it, and there is no other', async () => {
  const expected = [];
  for (const file of (await readdir(join(examples, 'mistakes'))).filter((name) => /\.ya?ml$/.test(name))) {
    const lines = (await readFile(join(examples, 'mistakes', file), 'utf8')).split('\n');
    for (const [index, line] of lines.entries()) {
      const code = /^ *# ([a-z]+(?:-[a-z]+)+): /.exec(line)?.[1];
      if (code) expected.push(`${file}:${code === 'ambiguous-file' ? 1 : index + 2} ${code}`);
    }
  }

  const { diagnostics } = await json('mistakes', 'check');
  assert.ok(expected.length > 20);
  assert.deepEqual(diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`).sort(), expected.sort());
});
