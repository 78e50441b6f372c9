// The commands about contracts, run by the trimmed server from the .vsix.
import assert from 'node:assert/strict';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { attempt, findProgram } from '../../scripts/lib/process.mjs';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { executable, env } = await unpackServer(folder);
const cwd = join(folder, 'manifests-examples', 'multi-tenant');
const git = findProgram('git');

/**
 * @param {number} expected The exit status.
 * @param {string[]} args
 */
async function printed(expected, ...args) {
  const { status, output } = await attempt(executable, args, { cwd, env: { ...env, CONTEXT_ENGINE_GIT: git }, minutes: 1 });
  assert.equal(status, expected, output);
  return output;
}

test('effects, impact, index and diff follow a change', { skip: git === undefined && 'needs git' }, async () => {
  assert.match(await printed(0, 'effects', 'session.team'), /^select<teams> +session\.team\._load$/m);
  assert.match(await printed(0, 'impact', 'billing.plan', '--format', 'json'), /"key": "features\.single_sign_on"/);
  const contract = join(folder, 'contract.json');
  await writeFile(contract, await printed(0, 'index'));
  await printed(0, 'index', '--check', contract);

  const settings = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false'];
  for (const line of ['init', 'add .', 'commit -m First']) {
    const { status, output } = await attempt('git', [...settings, ...line.split(' ')], { cwd });
    assert.equal(status, 0, output);
  }
  const session = join(cwd, 'session.yml');
  await writeFile(session, `${(await readFile(session, 'utf8')).replace(':team:', ':teams:')}\nmotto: Onward\n`);

  assert.match(await printed(1, 'index', '--check', contract), /lacks `session\.motto`/);
  const { advice, risk } = JSON.parse(await printed(1, 'diff', 'HEAD', '--deny-breaking', '--format', 'json'));
  assert.deepEqual([advice, risk], ['major', 'low']);
});
