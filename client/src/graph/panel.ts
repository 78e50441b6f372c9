import { commands, type Disposable, type Uri, type WebviewPanel } from 'vscode';
import { debounce } from '../debounce';
import { pickKey } from '../keyPicker';
import { fileName, reveal } from '../locations';
import type { GraphScope } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import type { Sets } from '../sets';
import { createPanel } from '../webview';
import type { GraphMessage, GraphView } from './messages';

export interface GraphTarget {
  uri: string;
  scope: GraphScope;
  key?: string;
}

/** The dependency graph panel, which refreshes after edits. */
export class GraphPanel implements Disposable {
  private readonly listener: Disposable;
  private panel?: WebviewPanel;
  private target?: GraphTarget;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: LanguageServer,
    private readonly sets: Sets,
  ) {
    this.listener = server.onDidChange(debounce(() => this.refresh()));
  }

  async show(target: GraphTarget): Promise<void> {
    this.target = target;
    if (this.panel) {
      // Revealing a panel that is already visible would move the keyboard focus away from the focused key.
      if (!this.panel.visible) this.panel.reveal(undefined, true);
      return this.refresh();
    }
    this.panel = createPanel(this.extensionUri, 'graph', 'Dependency Graph');
    this.panel.webview.onDidReceiveMessage((message: GraphMessage) => this.receive(message));
    this.panel.onDidChangeViewState(() => this.refresh());
    this.panel.onDidDispose(() => (this.panel = undefined));
  }

  dispose(): void {
    this.listener.dispose();
    this.panel?.dispose();
  }

  private async refresh(): Promise<void> {
    const target = this.target;
    if (!target || !this.panel?.visible) return;
    const graph = await this.server.request('graph', target);
    if (this.target !== target) return;
    const { uri, scope, key } = target;
    const subjects = { key, file: undefined, set: this.sets.of(uri)?.name };
    const subject = subjects[scope] ?? fileName(uri);
    await this.panel?.webview.postMessage({ scope, subject, key, graph } satisfies GraphView);
  }

  private async receive(message: GraphMessage): Promise<unknown> {
    if (!this.target) return;
    switch (message.type) {
      case 'ready':
        return this.refresh();
      case 'open':
        return reveal(message.location);
      case 'center':
        return this.show({ uri: message.location.uri, scope: 'key', key: message.key });
      case 'evaluate':
        return commands.executeCommand('contextEngine.evaluateKey', { uri: message.location.uri, key: message.key });
      case 'scope':
        if (message.scope === 'key' && this.target.key === undefined) return this.centerOnPicked(this.target.uri);
        return this.show({ ...this.target, scope: message.scope });
      case 'pickKey':
        return this.centerOnPicked(this.target.uri);
    }
  }

  private async centerOnPicked(uri: string): Promise<void> {
    const picked = await pickKey(this.server, uri, 'Show Dependency Graph');
    if (picked) await this.show({ ...picked, scope: 'key' });
  }
}
