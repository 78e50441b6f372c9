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
