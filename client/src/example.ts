import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { commands, type ExtensionContext, Uri, window, workspace } from 'vscode';
import { completeStep } from './walkthrough';

const FIRST_FILE = 'session.yml';
const PENDING = 'exampleToShow';

/** Copies the example to a folder that the user picks, and opens it. An existing copy is not overwritten. */
export async function openExample(context: ExtensionContext): Promise<void> {
  const parents = await window.showOpenDialog({
    title: 'Select the folder to copy the example into',
    openLabel: 'Copy Here',
    defaultUri: Uri.file(homedir()),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  if (!parents?.[0]) return;
  const copy = Uri.joinPath(parents[0], 'context-engine-example');
  if (!existsSync(copy.fsPath)) await workspace.fs.copy(Uri.joinPath(context.extensionUri, 'manifests-examples', 'multi-tenant'), copy);
  completeStep('example');
  await context.globalState.update(PENDING, copy.toString());
  if (workspace.getWorkspaceFolder(copy)) await showPendingExample(context);
  else await commands.executeCommand('vscode.openFolder', copy, { forceNewWindow: workspace.workspaceFolders !== undefined });
}

/** Shows the example's first manifest. Also called on activation, because opening the example loads a new window. */
export async function showPendingExample(context: ExtensionContext): Promise<void> {
  const pending = context.globalState.get<string>(PENDING);
  if (!pending || !workspace.getWorkspaceFolder(Uri.parse(pending))) return;
  await context.globalState.update(PENDING, undefined);
  completeStep('example');
  const file = Uri.joinPath(Uri.parse(pending), FIRST_FILE);
  if (existsSync(file.fsPath)) await window.showTextDocument(file, { preview: false });
}
