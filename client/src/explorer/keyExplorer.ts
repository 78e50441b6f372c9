import {
  Disposable,
  EventEmitter,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState as Fold,
  Uri,
  window,
} from 'vscode';
import { debounce } from '../debounce';
import { fileName, rangeOf } from '../locations';
import type { Profiles } from '../profiles';
import type { GraphScope, Key, ManifestSet } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { pathOf, type Sets } from '../sets';
import { describeSource, sourceIcon } from '../wording';
import { keyResource, DiagnosticBadges, diagnosticsIn, setResource } from './diagnostics';

/** A row of the tree. Its menu commands receive it as their argument, and read `uri`, `key` and `scope`. */
type Row = { uri: string; scope: GraphScope } & (
  { scope: 'set'; set: ManifestSet } | { scope: 'file' } | { scope: 'key'; key: string; declared: Key }
);

/** The tree of sets, files and keys. */
export class KeyExplorer implements TreeDataProvider<Row>, Disposable {
  private readonly changed = new EventEmitter<void>();
  private readonly listeners: Disposable;

  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly server: LanguageServer,
    private readonly sets: Sets,
    private readonly profiles: Profiles,
  ) {
    this.listeners = Disposable.from(
      window.createTreeView('contextEngine.keys', { treeDataProvider: this, showCollapseAll: true }),
      new DiagnosticBadges(sets),
      server.onDidChange(debounce(() => this.changed.fire())),
      profiles.onDidChange(() => this.changed.fire()),
    );
  }

  async getChildren(row?: Row): Promise<Row[]> {
    if (!row) {
      await this.sets.refresh();
      return this.sets.all.map((set) => ({ scope: 'set', uri: set.files[0] ?? set.uri, set }));
    }
    if (row.scope === 'set') return row.set.files.map((uri) => ({ scope: 'file', uri }));
    const keys = await this.server.request('children', { uri: row.uri, key: row.scope === 'key' ? row.key : undefined });
    return (keys ?? []).map((declared) => ({ scope: 'key', uri: row.uri, key: declared.key, declared }));
  }

  getTreeItem(row: Row): TreeItem {
    const item = this.createItem(row);
    item.contextValue = row.scope;
    return item;
  }

  /** Adds the tooltip. It is plain text, not Markdown, because descriptions come from the workspace and are untrusted. */
  resolveTreeItem(item: TreeItem, row: Row): TreeItem {
    if (row.scope !== 'key') return item;
    const { key, description, location, lastLine } = row.declared;
    const diagnostics = diagnosticsIn(row.uri, location.line, lastLine)
      .slice(0, 5)
      .map((diagnostic) => diagnostic.message);
    item.tooltip = [key, description, ...diagnostics].filter(Boolean).join('\n');
    return item;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private createItem(row: Row): TreeItem {
    switch (row.scope) {
      case 'set':
        return this.setItem(row.set);
      case 'file':
        return fileItem(row.uri);
      case 'key':
        return keyItem(row.uri, row.declared);
    }
  }

  private setItem(set: ManifestSet): TreeItem {
    return {
      id: `set ${set.uri}`,
      label: pathOf(set),
      description: this.profiles.of(set),
      tooltip: Uri.parse(set.uri).fsPath,
      iconPath: new ThemeIcon('library'),
      resourceUri: setResource(set),
      collapsibleState: this.sets.all.length <= 3 ? Fold.Expanded : Fold.Collapsed,
    };
  }
}

function fileItem(uri: string): TreeItem {
  return {
    id: `file ${uri}`,
    label: fileName(uri),
    resourceUri: Uri.parse(uri),
    iconPath: ThemeIcon.File,
    collapsibleState: Fold.Collapsed,
  };
}

function keyItem(uri: string, key: Key): TreeItem {
  const item = new TreeItem(key.name, key.branch ? Fold.Collapsed : Fold.None);
  // A name that contains a dot can have the same path as another key, so the path alone is not unique.
  item.id = `key ${uri} ${key.key} ${key.name}`;
  item.description = [key.type, describeSource(key)].filter(Boolean).join(' · ');
  item.iconPath = new ThemeIcon(sourceIcon(key));
  item.resourceUri = keyResource(key);
  item.command = {
    title: 'Open',
    command: 'vscode.open',
    arguments: [Uri.parse(uri), { selection: rangeOf(key.location), preserveFocus: true }],
  };
  return item;
}
