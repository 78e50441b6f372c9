import { setTimeout as delay } from 'node:timers/promises';
import { commands, type LogOutputChannel } from 'vscode';

const POLL_MS = 100;
const MAX_WAIT_MS = 15_000;

/**
 * Shows the extension's log. The window learns of a new log channel a moment after it is created, and until then ignores `show()`.
 * That is the case when Show Log itself activates the extension. The API has no event for it, but VS Code adds a command for each channel.
 */
export async function showLog(log: LogOutputChannel, extensionId: string): Promise<void> {
  const isRegistered = async () =>
    (await commands.getCommands()).some((id) => id.startsWith(`workbench.action.output.show.${extensionId}.`));

  const wasRegistered = await isRegistered();
  log.show();
  if (wasRegistered) return;

  for (let waited = 0; waited < MAX_WAIT_MS; waited += POLL_MS) {
    await delay(POLL_MS);
    if (await isRegistered()) return log.show();
  }
}
