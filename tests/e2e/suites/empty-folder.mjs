import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { it } from 'node:test';
import { eventually, isGone, shows } from '../lib/wait.mjs';

export default (shared) => {
  it('gets from an empty folder to manifests, a configuration, types and a diff', async () => {
    const folder = await shared.session.folder('empty', {});
    const git = (...args) => execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { cwd: folder });
    const read = (file) => readFile(join(folder, file), 'utf8');
    await writeFile(
      join(folder, 'schema.sql'),
      `CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT, email TEXT);
       CREATE TABLE user_roles (user_id INTEGER, role_id INTEGER, PRIMARY KEY (user_id, role_id));`,
    );
    await writeFile(join(folder, 'app.yml'), 'user:\n  ');
    const vscode = await shared.session.open(folder);
    await vscode.trust();

    // No server runs yet, and the suggestions must appear without being asked for again.
    await vscode.openAt('app.yml', 'user:\n  |');
    await vscode.page.keyboard.type('_lo');
    await vscode.suggestions.filter({ hasText: '_load: Db' }).waitFor();
    await vscode.suggestions.filter({ hasText: '_load: Db' }).click();
    await shows(vscode.editor('app.yml'), 'where: "id = ${request.user_id}"');
    await vscode.reset();

    // A step of the walkthrough is ticked only if its command succeeds.
    await vscode.command('Welcome: Open Walkthrough...');
    await vscode.pick('Get Started with Context Engine');
    const step = (id) => vscode.page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
    const tick = (id) => step(id).locator('.codicon.complete');
    await step('connect').locator('.step-title').click();
    // Progress is shared with the windows of other tests.
    if (await tick('connect').isVisible()) await tick('connect').click();
    if (!(await step('connect').getByRole('button', { name: 'Create Configuration' }).isVisible()))
      await step('connect').locator('.step-title').click();
    await step('connect').getByRole('button', { name: 'Create Configuration' }).click();
    await shows(vscode.notifications, 'This workspace has no manifests');
    await isGone(tick('connect'));

    await vscode.command('Context Engine: New Manifest...');
    await vscode.picks.filter({ hasText: 'From a Table' }).waitFor();
    await vscode.pick('From a Table');
    await shows(vscode.picks, 'users');
    await vscode.pick('users');
    await vscode.answer('The name of the file', 'shop');
    await shows(vscode.editor('shop.yml'), 'email: email');

    await vscode.command('Context Engine: Create Configuration');
    await shows(vscode.editor('context-engine.json'), '"manifests": ["shop.yml"]');
    await writeFile(join(folder, 'app.yml'), 'mail:\n  _load: { client: Env, map: { host: MAIL_HOST } }\n  host:\n');
    await vscode.command('Context Engine: Create Configuration');
    await eventually(async () => assert.match(await read('context-engine.json'), /"app.yml", "shop.yml"[^]*MAIL_HOST/));
    // The command shows the file after it has saved it.
    await shows(vscode.notifications, 'Added to context-engine.json');
    await vscode.page.getByRole('tab', { name: /Walkthrough|Welcome/ }).click();
    for (const id of ['manifest', 'connect']) await tick(id).waitFor();

    await vscode.command('Context Engine: New Manifest...');
    await shows(vscode.picks, 'From a Table');
    await vscode.pick('From a Table');
    await shows(vscode.picks, 'user_roles');
    await vscode.pick('user_roles');
    await shows(vscode.picks, 'A list of');
    await vscode.pick('A list of the rows for one user_id');
    await vscode.answer('The name of the file', 'access');
    await shows(vscode.editor('access.yml'), /user_id = \$\{shop.users_id\}[^]*pick: role_id/);

    await writeFile(join(folder, 'Service.cs'), 'await state.GetAsync("access.user_roles");');
    await vscode.notifications.getByRole('button', { name: 'Link Code' }).click();
    await eventually(async () => assert.match(await read('context-engine.json'), /"code": \["\."\]/));

    await vscode.command('Context Engine: Generate Types...');
    await shows(vscode.picks, 'TypeScript');
    await vscode.pick('TypeScript');
    await shows(vscode.page.locator('.editor-instance'), 'StateKeys');
    await vscode.command('Context Engine: Generate Key Reference');
    await shows(vscode.page.locator('.editor-instance'), '# Key reference');

    for (const args of [
      ['init', '--quiet'],
      ['add', '.'],
      ['commit', '-m', 'Start'],
    ])
      git(...args);
    await writeFile(join(folder, 'app.yml'), (await read('app.yml')).replaceAll('host', 'server'));
    await vscode.command('Context Engine: Compare with Git Revision...');
    await vscode.answer('A branch, tag or commit', 'HEAD');
    await shows((await vscode.webview('.markdown-body')).locator('body'), 'app.mail.host');
    await vscode.page.close();
  });
};
