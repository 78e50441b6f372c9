import assert from 'node:assert/strict';
import { it } from 'node:test';
import { evaluateAt, graphAt } from '../lib/views.mjs';
import { eventually, isGone, shows } from '../lib/wait.mjs';

export default (shared) => {
  it('edits and draws the graph, and refuses to evaluate', async () => {
    const { vscode } = shared;
    await shows(vscode.statusBar, 'Restricted Mode');
    await vscode.openAt('shop/session.yml', '  |email:\n');
    await vscode.showHover();
    await shows(vscode.hover, 'session.user.email');

    const graph = await graphAt(vscode, 'shop/session.yml', '|greeting:');
    await graph.node('session.greeting').waitFor();

    await vscode.command('Context Engine: Evaluate Key');
    await shows(vscode.notifications, 'Trust the workspace');
    await isGone(vscode.quickInput);

    await vscode.command('Context Engine: Pull Database Schema');
    await shows(vscode.notifications.filter({ hasText: 'pulling the schema' }), 'Trust the workspace');
  });

  it("runs the workspace's own server only once it is trusted, and says why that cannot start", async () => {
    const { vscode } = shared;
    await vscode.configure({ 'contextEngine.server.path': 'tools/no-such-server', 'editor.lineNumbers': 'off' });
    // The line numbers go when VS Code has read the file.
    const editor = await vscode.openAt('shop/session.yml');
    await isGone(editor.locator('.line-numbers'));
    await vscode.command('Context Engine: Restart Server');
    await eventually(async () => assert.equal((await vscode.log()).match(/running as process/g).length, 2));
    assert.doesNotMatch(await vscode.log(), /no-such-server/);

    await vscode.trust();
    await shows(vscode.notifications, /could not start.*no-such-server was not found\. Correct the setting contextEngine\.server\.path/);

    await vscode.configure({});
    const panel = await evaluateAt(vscode, 'shop/session.yml', '|greeting:');
    await shows(panel.value, 'Hello Marta Silva');
    await vscode.command('Notifications: Clear All Notifications');
  });
};
