import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { it } from 'node:test';
import { evaluateAt } from '../lib/views.mjs';
import { shows } from '../lib/wait.mjs';

export default (shared) => {
  const profileItem = () => shared.vscode.statusBar.getByRole('button', { name: /^Context Engine profile/ });

  it('shows the profile in the status bar, and evaluates under the one that is picked', async () => {
    const { vscode } = shared;
    const panel = await evaluateAt(vscode, 'service/account.yml', '  |stage:\n');
    await shows(panel.value, 'development');
    await shows(profileItem(), 'dev');

    await profileItem().click();
    await vscode.picks.filter({ hasText: 'live' }).click();
    await shows(profileItem(), 'live');
    await panel.rerun(() => panel.button('Run Again').click());
    await shows(panel.value, 'production');

    await panel.button('live').click();
    await vscode.picks.filter({ hasText: 'dev' }).click();
    await shows(panel.value, 'development');
  });

  it('follows a switch in the status bar, and runs the input that it shows', async () => {
    const { vscode } = shared;
    const select = async (profile) => {
      await profileItem().click();
      await vscode.picks.filter({ hasText: profile }).click();
    };
    const panel = await evaluateAt(vscode, 'service/account.yml', '|label:');
    await panel.enter('request.user_id', '1');

    await select('live');
    await panel.reaches('idle');
    await shows(panel.summary, 'live');
    assert.equal(await panel.field('request.user_id').inputValue(), '');
    await panel.enter('request.user_id', '2');
    await shows(panel.value, '"user 2"');
    assert.equal(await panel.field('request.user_id').inputValue(), '2');
    await panel.enter('request.user_id', '');

    await select('dev');
    await panel.reaches('idle');
    assert.equal(await panel.field('request.user_id').inputValue(), '1');
    await panel.rerun(() => panel.button('Run in dev').click());
    await shows(panel.value, '"user 1"');
    await panel.enter('request.user_id', '');
  });

  it('creates a configuration that lists what the manifests need, and completes it from the schema', async () => {
    const { vscode } = shared;
    await vscode.openAt('fresh/app.yml');
    await shows(profileItem(), 'No Profile');
    await vscode.command('Context Engine: Create Configuration');
    await vscode.editor('fresh/context-engine.json').waitFor();
    const text = await readFile(join(vscode.folder, 'fresh', 'context-engine.json'), 'utf8');
    assert.match(text, /user_id/);
    assert.match(text, /APP_REGION/);
    await shows(vscode.statusBar, 'JSON with Comments');
    await shows(profileItem(), 'local');

    await vscode.openAt('fresh/context-engine.json', '|"profiles"');
    const suggestion = vscode.suggestions.filter({ hasText: 'stores' });
    await vscode.until(suggestion, () => vscode.press('Escape', 'Control+Space'));
  });
};
