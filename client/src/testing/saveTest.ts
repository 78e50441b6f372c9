import { ProgressLocation, Range, Uri, ViewColumn, window, workspace, WorkspaceEdit } from 'vscode';
import type { EvaluationRequest } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { messageOf, withoutLinks } from '../wording';

/** Adds an evaluation to its manifest's test file, and shows the new test. */
export async function saveTest(server: LanguageServer, request: EvaluationRequest): Promise<void> {
  try {
    const versions = new Map(workspace.textDocuments.map((document) => [document, document.version]));
    const saved = await window.withProgress({ location: ProgressLocation.Window, title: 'Saving the test' }, () =>
      server.request('saveTest', request),
    );
    if (!saved) throw new Error('The language server is not running.');
    const uri = Uri.parse(saved.uri);
    const creation = new WorkspaceEdit();
    creation.createFile(uri, { ignoreIfExists: true });
    await workspace.applyEdit(creation);

    const document = await workspace.openTextDocument(uri);
    if (document.version !== (versions.get(document) ?? document.version))
      throw new Error('The test file was edited in the meantime, so no test was added. Try again.');
    const hadEdits = document.isDirty;
    const edit = new WorkspaceEdit();
    edit.replace(uri, new Range(0, 0, document.lineCount, 0), saved.text);
    if (!(await workspace.applyEdit(edit))) throw new Error('The test file could not be changed.');
    if (!hadEdits) await document.save();
    const selection = new Range(saved.line - 1, 0, saved.line - 1, 0);
    await window.showTextDocument(document, { selection, viewColumn: ViewColumn.One, preview: false });
  } catch (error) {
    void window.showErrorMessage(withoutLinks(messageOf(error)));
  }
}
