import { Range, TabInputText, Uri, ViewColumn, window } from 'vscode';
import type { Place } from './protocol';

export function rangeOf(place: Place): Range {
  return new Range(place.line - 1, place.column - 1, place.endLine - 1, place.endColumn - 1);
}

/** The server and VS Code may encode one URI in two ways. */
export const normalize = (uri: string) => Uri.parse(uri).toString();

export const fileName = (uri: string) => Uri.parse(uri).path.split('/').pop() ?? uri;

/** Opens a place among the text editors, so that it does not cover the view that was clicked. */
export async function reveal(place: Place): Promise<void> {
  const editors = window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const showing = editors.find((editor) => editor.document.uri.toString() === normalize(place.uri)) ?? editors[0];
  const viewColumn = showing?.viewColumn
    ?? window.tabGroups.all.find((group) => !group.isActive || group.activeTab?.input instanceof TabInputText)?.viewColumn
    ?? ViewColumn.Beside;
  await window.showTextDocument(Uri.parse(place.uri), { selection: rangeOf(place), viewColumn, preserveFocus: true });
}
