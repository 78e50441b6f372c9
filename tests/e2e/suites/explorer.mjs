import assert from 'node:assert/strict';
import { it } from 'node:test';
import { evaluationPanel, keyExplorer } from '../lib/views.mjs';
import { eventually, shows } from '../lib/wait.mjs';

export default (shared) => {
  it('shows sets, files and keys with their sources and diagnostics, and opens and evaluates a key', async () => {
    const { vscode } = shared;
    const explorer = await keyExplorer(vscode);
    await explorer.unfold('shop', 'billing.yml', 'plan');
    await shows(explorer.row('shop'), 'local');
    await shows(explorer.row('monthly_price'), 'float · File');

    await explorer.row('monthly_price').click({ position: { x: 100, y: 10 } });
    await vscode.editor('shop/billing.yml').waitFor();
    // The button is visible only on hover, and opening a file redraws the row. During a redraw, VS Code passes no key to the command.
    await vscode.until(vscode.page.getByRole('tab', { name: /^billing\.plan\.title/ }), async () => {
      await vscode.press('Escape');
      await explorer.row('limits').hover({ timeout: 5000 });
      await explorer.row('title').hover({ timeout: 5000 });
      await explorer.row('title').getByRole('button', { name: 'Evaluate Key' }).click({ timeout: 5000 });
    });
    await shows((await evaluationPanel(vscode)).value, 'Business');

    await vscode.openAt('shop/billing.yml', '  |title:\n');
    await vscode.insert('added: ${nowhere.at_all}\n');
    for (const label of ['added', 'plan', 'shop']) await eventually(async () => assert.equal(await explorer.badge(label), '1'));
    assert.equal(await explorer.badge('title'), undefined);
  });
};
