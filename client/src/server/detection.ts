import { commands, Disposable, type TextDocument, type TextDocumentChangeEvent, type Uri, window, workspace } from 'vscode';
import { decode, hasBlock, startsBlock } from './manifestText';

const YAML_FILES = '**/*.{yml,yaml,YML,YAML}';
const CONFIGURATIONS = '**/context-engine.json';
const SKIPPED = '**/{node_modules,bin,obj,target,.git}/**';
const MAX_BYTES = 16 * 1024 * 1024;

/** Calls `found` once, as soon as a manifest or a configuration is on the disk or in an editor, or a first block is being typed. */
export function whenManifestsAppear(found: () => Promise<void>): Disposable {
  let done = false;
  const yamlFiles = workspace.createFileSystemWatcher(YAML_FILES, false, false, true);
  const configurations = workspace.createFileSystemWatcher(CONFIGURATIONS, false, true, true);
  const listeners = Disposable.from(
    new Disposable(() => (done = true)),
    yamlFiles,
    configurations,
    yamlFiles.onDidCreate(checkFile),
    yamlFiles.onDidChange(checkFile),
    configurations.onDidCreate(finish),
    workspace.onDidOpenTextDocument(checkDocument),
    workspace.onDidChangeTextDocument(checkEdit),
    workspace.onDidChangeWorkspaceFolders(scan),
  );

  function finish(): void {
    if (done) return;
    listeners.dispose();
    void found().then(resumeCompletion);
  }

  function checkDocument(document: TextDocument): void {
    if (isYaml(document) && hasBlock(document.getText())) finish();
  }

  function checkEdit({ document, contentChanges: [change] }: TextDocumentChangeEvent): void {
    const line = change && Math.min(change.range.start.line + change.text.split('\n').length, document.lineCount) - 1;
    if (line !== undefined && isYaml(document) && startsBlock(document.lineAt(line).text)) finish();
    else checkDocument(document);
  }

  async function checkFile(uri: Uri): Promise<void> {
    try {
      if ((await workspace.fs.stat(uri)).size <= MAX_BYTES && hasBlock(decode(await workspace.fs.readFile(uri)))) finish();
    } catch {
      // A file that is gone or unreadable is not a manifest.
    }
  }

  async function scan(): Promise<void> {
    workspace.textDocuments.forEach(checkDocument);
    if (!done && (await workspace.findFiles(CONFIGURATIONS, SKIPPED, 1)).length > 0) finish();
    for (const uri of done ? [] : await workspace.findFiles(YAML_FILES, SKIPPED)) {
      if (!done) await checkFile(uri);
    }
  }

  void scan();
  return listeners;
}

const isYaml = (document: TextDocument) => (document.uri.scheme === 'file' || document.isUntitled) && document.languageId === 'yaml';

/** VS Code asked for suggestions before the server was running, and would not ask again for the same word. */
async function resumeCompletion(): Promise<void> {
  const editor = window.activeTextEditor;
  if (editor && isYaml(editor.document) && startsBlock(editor.document.lineAt(editor.selection.active).text)) {
    await commands.executeCommand('hideSuggestWidget');
    await commands.executeCommand('editor.action.triggerSuggest');
  }
}
