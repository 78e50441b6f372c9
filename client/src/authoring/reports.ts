import { dirname } from 'node:path';
import { commands, Disposable, EventEmitter, ProgressLocation, Uri, window, workspace } from 'vscode';
import { normalize } from '../locations';
import type { ManifestSet } from '../protocol';
import { runCommand } from '../server/commandLine';
import { messageOf, withoutLinks } from '../wording';

const SCHEME = 'context-engine-diff';

const languages = [
  { label: 'C#', description: 'with typed accessors', flag: 'csharp', id: 'csharp' },
  { label: 'TypeScript', flag: 'typescript', id: 'typescript' },
  { label: 'Python', flag: 'python', id: 'python' },
  { label: 'JSON Schema', flag: 'json-schema', id: 'json' },
];

/** Shows the output of `types`, `docs` and `diff`. It runs the real commands, so the editor and CI get the same text. */
export class Reports implements Disposable {
  private readonly changed = new EventEmitter<Uri>();
  private readonly provider = workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.lastDiff,
  });
  private lastDiff = '';
  private lastRevision = 'HEAD';

  constructor(private readonly extensionPath: string) {}

  async types(set: ManifestSet): Promise<void> {
    const language = await window.showQuickPick(languages, { placeHolder: `Select the language for the types of ${set.name}` });
    if (language) await showNew(await this.run(set, 'Generating types', 'types', '--lang', language.flag), language.id);
  }

  async docs(set: ManifestSet): Promise<void> {
    await showNew(await this.run(set, 'Generating the key reference', 'docs'), 'markdown');
  }

  async diff(set: ManifestSet): Promise<void> {
    // Git follows the repository's own configuration, which can name programs to run.
    if (!workspace.isTrusted) return void window.showWarningMessage('This workspace is not trusted. Trust it to run git in it.');
    const revision = await window.showInputBox({
      title: 'Compare with Git Revision',
      prompt: 'A branch, tag or commit, such as origin/main.',
      value: this.lastRevision,
      validateInput: (text) => (/^\s*[^\s-]/.test(text) ? undefined : 'Enter a revision.'),
    });
    if (revision === undefined) return;
    this.lastRevision = revision.trim();
    const text = await this.run(set, `Comparing with ${this.lastRevision}`, 'diff', '--format', 'markdown', '--', this.lastRevision);
    if (text === undefined) return;
    this.lastDiff = text;
    const uri = Uri.from({ scheme: SCHEME, path: '/Manifest changes.md' });
    this.changed.fire(uri);
    await commands.executeCommand('markdown.showPreview', uri);
  }

  dispose(): void {
    Disposable.from(this.provider, this.changed).dispose();
  }

  /** The command's output, or undefined if it failed or was cancelled. */
  private async run(set: ManifestSet, title: string, command: string, ...args: string[]): Promise<string | undefined> {
    const uri = Uri.parse(set.uri);
    try {
      if (uri.scheme !== 'file') throw new Error('The manifest is not on disk. Save it first.');
      if (!(await saveFirst(set))) return undefined;
      const folder = workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath);
      const options = { location: ProgressLocation.Notification, title: withoutLinks(`${title}…`), cancellable: true };
      const output = await window.withProgress(options, (_, token) => {
        const stop = new AbortController();
        token.onCancellationRequested(() => stop.abort());
        return runCommand(this.extensionPath, folder, [command, '-m', uri.fsPath, ...args], stop.signal).catch((error) => {
          if (!stop.signal.aborted) throw error;
        });
      });
      if (output?.warnings) void window.showWarningMessage(withoutLinks(output.warnings));
      return output?.text;
    } catch (error) {
      void window.showErrorMessage(withoutLinks(`${title} failed. ${messageOf(error)}`));
      return undefined;
    }
  }
}

async function showNew(content: string | undefined, language: string): Promise<void> {
  if (content !== undefined) await window.showTextDocument(await workspace.openTextDocument({ content, language }));
}

/** The commands read the disk, so unsaved changes would silently be left out. */
async function saveFirst(set: ManifestSet): Promise<boolean> {
  const files = new Set([...set.files, ...(set.configuration ? [set.configuration] : [])].map(normalize));
  const dirty = workspace.textDocuments.filter((document) => document.isDirty && files.has(document.uri.toString()));
  if (dirty.length === 0) return true;
  const choice = await window.showWarningMessage(`${set.name} has unsaved changes.`, { modal: true }, 'Save and Continue');
  return choice !== undefined && (await Promise.all(dirty.map((document) => document.save()))).every(Boolean);
}
