import { Uri, window, workspace, WorkspaceEdit } from 'vscode';
import type { LanguageServer } from './server/languageServer';
import type { Sets } from './sets';

/** Opens the set's context-engine.json, creating it first if there is none. */
export async function createConfiguration(server: LanguageServer, sets: Sets, uri: string): Promise<void> {
  let file = sets.of(uri)?.configuration;
  if (!file) {
    const created = await server.request('newConfiguration', { uri });
    if (!created) return;
    file = created.uri;
    const edit = new WorkspaceEdit();
    edit.createFile(Uri.parse(file), { ignoreIfExists: true, contents: new TextEncoder().encode(created.text) });
    if (!(await workspace.applyEdit(edit))) throw new Error(`${Uri.parse(file).fsPath} could not be written.`);
  }
  await window.showTextDocument(Uri.parse(file), { preview: false });
}
