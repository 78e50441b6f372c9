import { Range, TabInputText, Uri, ViewColumn, window } from 'vscode';
import type { SourceLocation } from './protocol';

export function rangeOf(location: SourceLocation): Range {
  return new Range(location.line - 1, location.column - 1, location.endLine - 1, location.endColumn - 1);
}

/** Normalizes a URI for comparison, because the server and VS Code may encode it differently. */
export const normalize = (uri: string) => Uri.parse(uri).toString();

export const fileName = (uri: string) => Uri.parse(uri).path.split('/').pop() ?? uri;

/** Opens a location in a text editor group, so that it does not cover the view that was clicked. */
export async function reveal(location: SourceLocation): Promise<void> {
  const editors = window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const showing = editors.find((editor) => editor.document.uri.toString() === normalize(location.uri)) ?? editors[0];
  const viewColumn =
    showing?.viewColumn ??
    window.tabGroups.all.find((group) => !group.isActive || group.activeTab?.input instanceof TabInputText)?.viewColumn ??
    ViewColumn.Beside;
  await window.showTextDocument(Uri.parse(location.uri), { selection: rangeOf(location), viewColumn, preserveFocus: true });
}
