import assert from 'node:assert/strict';
import { join } from 'node:path';
import { it } from 'node:test';
import { eventually, isGone, shows } from '../lib/wait.mjs';
import { Workbench } from '../lib/workbench.mjs';

export default (shared) => {
  it('starts no server for other YAML, and the walkthrough opens a copy of the example', async () => {
    const { session, fixture } = shared;
    const vscode = await session.open(await session.folder('plain', { '.': fixture('plain') }));
    await vscode.openAt('docker-compose.yml');
    await vscode.command('Context Engine: Show Log');
    await shows(vscode.bottomPanel, 'The server starts when');
    await vscode.press('Control+J');

    await vscode.command('Welcome: Open Walkthrough...');
    await vscode.pick('Get Started with Context Engine');
    const openExample = vscode.page.locator('.getting-started-step').getByRole('button', { name: 'Open Example' });
    await openExample.waitFor();
    assert.doesNotMatch(await vscode.log(), /Starting/);
    await isGone(vscode.page.locator('.activitybar [aria-label^="Context Engine"]'));

    await openExample.click();
    await shows(vscode.quickInput, 'copy the example into');
    const copyHere = vscode.quickInput.getByRole('button', { name: 'Copy Here' });
    const window = vscode.page.context().waitForEvent('page');
    // The dialog takes no answer until it has read its folder.
    await eventually(async () => {
      if (await copyHere.isVisible()) await copyHere.click({ timeout: 5000 });
      await vscode.quickInput.waitFor({ state: 'hidden', timeout: 5000 });
    });

    const copy = new Workbench(await window, join(session.home, 'context-engine-example'), vscode.dataFolder);
    await copy.editor('home/context-engine-example/session.yml').waitFor();
    await shows(copy.statusBar, 'local');
    for (const { page } of [copy, vscode]) await page.close();
  });
};
