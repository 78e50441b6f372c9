import { window } from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient/node';

/**
 * Asks in a dialog before a rename that the server wants confirmed. The Refactor Preview, which VS Code would open instead, does not
 * show the reason, and lets the user apply half of the rename.
 */
export async function confirmRename(edit: WorkspaceEdit | null): Promise<WorkspaceEdit | null> {
  const warnings = Object.values(edit?.changeAnnotations ?? {}).filter((annotation) => annotation.needsConfirmation);
  if (!edit || warnings.length === 0) return edit;

  const detail = warnings.flatMap(({ label, description }) => (description ? [label, description] : [label])).join('\n\n');
  if (!(await window.showWarningMessage('This rename affects more than the files that it edits.', { modal: true, detail }, 'Rename')))
    return { documentChanges: [] };
  for (const warning of warnings) warning.needsConfirmation = false;
  return edit;
}
