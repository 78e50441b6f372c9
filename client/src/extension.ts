import { commands, type ExtensionContext, window } from 'vscode';
import { registerCommands } from './commands';
import { EvaluationPanel } from './evaluation/panel';
import { showPendingExample } from './example';
import { KeyExplorer } from './explorer/keyExplorer';
import { GraphPanel } from './graph/panel';
import { Profiles, selectedProfiles } from './profiles';
import { whenManifestsAppear } from './server/detection';
import { LanguageServer } from './server/languageServer';
import { Sets } from './sets';
import { TestExplorer } from './testing/testExplorer';

let started: LanguageServer | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel('Context Engine', { log: true });
  const server = (started = new LanguageServer(context.extensionPath, log, () => selectedProfiles(context.workspaceState)));
  const sets = new Sets(server);
  const profiles = new Profiles(server, sets, context.workspaceState);
  const evaluation = new EvaluationPanel(context, server, sets, profiles);
  const graph = new GraphPanel(context.extensionUri, server, sets);
  context.subscriptions.push(
    sets,
    profiles,
    evaluation,
    graph,
    new KeyExplorer(server, sets, profiles),
    new TestExplorer(server),
    registerCommands({ context, log, server, sets, profiles, evaluation, graph }),
    whenManifestsAppear(() => {
      void commands.executeCommand('setContext', 'contextEngine.hasManifests', true);
      return server.start();
    }),
  );
  log.info('The server starts when the workspace has a manifest.');
  void showPendingExample(context);
}

export function deactivate(): Promise<void> | undefined {
  return started?.shutDown();
}
