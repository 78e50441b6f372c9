import assert from 'node:assert/strict';
import { it } from 'node:test';
import { eventually, shows } from '../lib/wait.mjs';

export default (shared) => {
  const processId = async () => Number([...(await shared.vscode.log()).matchAll(/running as process (\d+)/g)].at(-1)[1]);

  it('comes back after a crash with the unsaved text, and the log says what happened', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'Hello ${session.user.nam|e}');
    await vscode.insert('m');
    await editor.locator('.squiggly-error').waitFor();

    const crashed = await processId();
    process.kill(crashed, 'SIGKILL');
    await eventually(async () => assert.notEqual(await processId(), crashed));
    await editor.locator('.squiggly-error').waitFor();
    assert.equal(await vscode.notifications.count(), 0);

    await vscode.command('Context Engine: Show Log');
    await shows(vscode.page.locator('.part.panel'), 'The server has crashed. It was ended by SIGKILL.');
  });

  it('leaves no process behind when it is restarted', async () => {
    const old = await processId();
    await shared.vscode.command('Context Engine: Restart Server');
    await eventually(async () => assert.notEqual(await processId(), old));
    assert.throws(() => process.kill(old, 0), { code: 'ESRCH' });
  });
};
