import { commands, Disposable, EventEmitter, Uri, window, workspace } from 'vscode';
import { debounce } from './debounce';
import { normalize } from './locations';
import type { ManifestSet } from './protocol';
import type { LanguageServer } from './server/languageServer';
import { count, escapeIcons } from './wording';

/** The workspace's manifest sets, and the one that the user is working in. */
export class Sets implements Disposable {
  private readonly changed = new EventEmitter<void>();
  private readonly listeners: Disposable;
  private byFile = new Map<string, ManifestSet>();
  private lastFile?: string;
  private lastResponse = '';

  all: ManifestSet[] = [];
  /** Fires when the list, or the current set, may have changed. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: LanguageServer) {
    this.listeners = Disposable.from(
      server.onDidChange(debounce(() => this.refresh(), 100)),
      window.onDidChangeActiveTextEditor(() => this.followEditor()),
    );
  }

  of(uri: string): ManifestSet | undefined {
    return this.byFile.get(normalize(uri));
  }

  /** The most recently focused manifest. Focusing a view or another kind of file does not change it. */
  get currentFile(): string | undefined {
    return this.lastFile && this.of(this.lastFile) ? this.lastFile : undefined;
  }

  get current(): ManifestSet | undefined {
    if (this.currentFile) return this.of(this.currentFile);
    return this.all.length === 1 ? this.all[0] : undefined;
  }

  /** Returns the current manifest, or one from a set that the user picks. Shows a message if the workspace has none. */
  async chooseFile(): Promise<string | undefined> {
    await this.server.start();
    await this.refresh();
    if (this.current) return this.currentFile ?? this.current.files[0];
    if (this.all.length === 0) {
      if (this.server.isRunning) void offerStart();
      return undefined;
    }
    const items = this.all.map((set) => ({ label: escapeIcons(pathOf(set)), description: count(set.files.length, 'file'), set }));
    return (await window.showQuickPick(items, { placeHolder: 'Select a manifest set' }))?.set.files[0];
  }

  async refresh(): Promise<void> {
    const sets = (await this.server.request('sets', {})) ?? [];
    const response = JSON.stringify(sets);
    if (response === this.lastResponse) return;
    this.lastResponse = response;
    this.all = sets;
    this.byFile = new Map(sets.flatMap((set) => set.files.map((file) => [normalize(file), set])));
    // In a when clause, resourcePath is the URI's path in a remote window and the system's path in a local one.
    const paths = sets.flatMap((set) => set.files.map((file) => Uri.parse(file))).flatMap((uri) => [uri.path, uri.fsPath]);
    void commands.executeCommand('setContext', 'contextEngine.manifestPaths', [...new Set(paths)]);
    this.followEditor();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private followEditor(): void {
    const uri = window.activeTextEditor?.document.uri.toString();
    if (uri && this.of(uri)) this.lastFile = uri;
    this.changed.fire();
  }
}

/** The set's path in the workspace, which distinguishes sets whose folders have the same name. */
export function pathOf(set: ManifestSet): string {
  const uri = Uri.parse(set.uri);
  const folder = workspace.getWorkspaceFolder(uri);
  return folder && folder.uri.toString() !== uri.toString() ? workspace.asRelativePath(uri) : set.name;
}

async function offerStart(): Promise<void> {
  const message = 'This workspace has no manifests. A manifest is a YAML file with a _load, _store or _state block.';
  const choice = await window.showInformationMessage(message, 'New Manifest', 'Open Example');
  if (choice) await commands.executeCommand(choice === 'New Manifest' ? 'contextEngine.newManifest' : 'contextEngine.openExample');
}
