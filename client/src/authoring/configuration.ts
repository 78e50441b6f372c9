import { existsSync } from 'node:fs';
import { Range, Uri, window, workspace, WorkspaceEdit } from 'vscode';
import type { ConfigurationChange } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { completeStep } from '../walkthrough';
import { count, messageOf, withoutLinks } from '../wording';

const MAX_NAMED = 8;

/** Opens the context-engine.json of a manifest or folder. It creates the file, or adds what is missing from it. */
export async function createConfiguration(server: LanguageServer, uri: string, profile?: string): Promise<void> {
  try {
    const change = await server.request('updateConfiguration', { uri, profile });
    const file = change ?? (await server.request('newConfiguration', { uri }));
    if (!file) return;
    if ('text' in file) await createFile(Uri.parse(file.uri), file.text);
    else await applyChange(file);
    await window.showTextDocument(Uri.parse(file.uri), { preview: false });
    if (change) void window.showInformationMessage(withoutLinks(describe(change.added)));
    completeStep('connect');
  } catch (error) {
    void window.showErrorMessage(withoutLinks(messageOf(error)));
  }
}

/** Creates a file. It fails if the file exists. */
export async function createFile(uri: Uri, text: string): Promise<void> {
  const edit = new WorkspaceEdit();
  edit.createFile(uri, { contents: new TextEncoder().encode(text) });
  if (!(await workspace.applyEdit(edit))) throw new Error(`${uri.fsPath} could not be created.`);
}

/** Applies the edits, and saves the file unless it had unsaved changes of the user's. */
export async function applyChange({ uri, edits }: ConfigurationChange): Promise<void> {
  if (edits.length === 0) return;
  const file = Uri.parse(uri);
  if (!existsSync(file.fsPath)) return createFile(file, edits.map(({ newText }) => newText).join(''));
  const document = await workspace.openTextDocument(file);
  const wasDirty = document.isDirty;
  const edit = new WorkspaceEdit();
  for (const { range, newText } of edits) {
    edit.replace(file, new Range(range.start.line, range.start.character, range.end.line, range.end.character), newText);
  }
  if (!(await workspace.applyEdit(edit))) throw new Error(`${file.fsPath} could not be changed.`);
  if (!wasDirty) await document.save();
}

function describe(added: string[]): string {
  if (added.length === 0) return 'context-engine.json already has everything that the manifests need.';
  const more = added.length > MAX_NAMED ? ` and ${count(added.length - MAX_NAMED, 'more entry', 'more entries')}` : '';
  return `Added to context-engine.json: ${added
    .slice(0, MAX_NAMED)
    .map((name) => `"${name}"`)
    .join(', ')}${more}.`;
}
