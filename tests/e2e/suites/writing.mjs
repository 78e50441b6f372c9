import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { evaluationPanel } from '../lib/views.mjs';
import { shows } from '../lib/wait.mjs';

export default (shared) => {
  it('sets, finds and deletes a key, and writes only after confirming the profile and the store key', async () => {
    const { vscode } = shared;
    const record = join(vscode.folder, 'service', 'theme.json');
    const choose = (name) => vscode.dialog.getByRole('button', { name, exact: true }).click();
    const start = async (command) => {
      await vscode.command(`Context Engine: ${command}`);
      await vscode.pick('account.theme');
    };
    await vscode.openAt('service/account.yml');

    await start('Set Key...');
    await vscode.answer('(1/2)', '{"mode": "dark"}');
    await vscode.answer('(2/2)', '');
    await shows(vscode.dialog, /Set account\.theme in the profile "dev"\?\s+Writes File theme\.json/);
    await choose('Cancel');
    const panel = await evaluationPanel(vscode);
    await shows(panel.notice, 'Nothing was changed');
    assert.ok(!existsSync(record));

    await panel.button('Run Again').click();
    await choose('Set');
    await shows(panel.notice, 'The value was set');
    assert.deepEqual(JSON.parse(readFileSync(record, 'utf8')), { mode: 'dark' });

    await start('Check If Key Exists');
    await shows(panel.notice, 'The key exists');

    await start('Delete Key...');
    await shows(vscode.dialog, 'Deletes File theme.json');
    assert.ok(existsSync(record));
    await choose('Delete');
    await shows(panel.notice, 'The value was deleted');
    assert.ok(!existsSync(record));
  });
};
