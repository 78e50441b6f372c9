import { Disposable, type TextDocument, type Uri, workspace } from 'vscode';
import { decode, hasBlock } from './manifestText';

const YAML_FILES = '**/*.{yml,yaml,YML,YAML}';
const CONFIGURATIONS = '**/context-engine.json';
const SKIPPED = '**/{node_modules,bin,obj,target,.git}/**';
const MAX_BYTES = 16 * 1024 * 1024;

/** Calls `found` once, as soon as a manifest or a configuration is on the disk or in an editor. */
export function whenManifestsAppear(found: () => void): Disposable {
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
    workspace.onDidChangeTextDocument((event) => checkDocument(event.document)),
    workspace.onDidChangeWorkspaceFolders(scan),
  );

  function finish(): void {
    if (done) return;
    listeners.dispose();
    found();
  }

  function checkDocument(document: TextDocument): void {
    const editable = document.uri.scheme === 'file' || document.isUntitled;
    if (editable && document.languageId === 'yaml' && hasBlock(document.getText())) finish();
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
