import assert from 'node:assert/strict';
import { it } from 'node:test';
import { eventually, shows } from '../lib/wait.mjs';

export default (shared) => {
  const processId = async () => Number([...(await shared.vscode.log()).matchAll(/running as process (\d+)/g)].at(-1)[1]);

  const crash = (id) => process.kill(id, 'SIGKILL');

  /** Waits for a new server after a gesture, and returns the old one's id. */
  async function replaceServer(gesture) {
    const old = await processId();
    await gesture(old);
    await eventually(async () => assert.notEqual(await processId(), old));
    return old;
  }

  it('comes back after a crash with the unsaved text, and the log says what happened', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'Hello ${session.user.nam|e}');
    await vscode.insert('m');
    await editor.locator('.squiggly-error').waitFor();

    await replaceServer(crash);
    await vscode.showHover();
    await shows(vscode.hover, "has no key 'namme'");
    assert.equal(await vscode.notifications.count(), 0);

    await vscode.command('Context Engine: Show Log');
    await shows(vscode.bottomPanel, 'The server has crashed. It was ended by SIGKILL.');
  });

  it('leaves no process behind when it is restarted', async () => {
    const old = await replaceServer(() => shared.vscode.command('Context Engine: Restart Server'));
    await eventually(() => assert.throws(() => process.kill(old, 0), { code: 'ESRCH' }));
  });

  it('stays stopped after five crashes and says so, until asked to try again', async () => {
    const { vscode } = shared;
    await replaceServer(() => vscode.command('Context Engine: Restart Server'));
    for (let crashes = 0; crashes < 4; crashes++) await replaceServer(crash);
    await replaceServer(async (id) => {
      crash(id);
      await shows(vscode.notifications, 'crashed 5 times');
      await vscode.notifications.getByRole('button', { name: 'Try Again' }).click();
    });
  });
};
