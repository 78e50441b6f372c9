import { commands, Disposable, env, type ExtensionContext, Location, type LogOutputChannel, Position, Range, Uri, window } from 'vscode';
import type * as lsp from 'vscode-languageclient';
import { createConfiguration } from './authoring/configuration';
import { newManifest } from './authoring/newManifest';
import { Reports } from './authoring/reports';
import { requireTrust } from './evaluation/confirmation';
import type { EvaluationPanel } from './evaluation/panel';
import { askValue } from './evaluation/valuePrompt';
import { openExample } from './example';
import type { GraphPanel } from './graph/panel';
import { keyAtCursor, pickKey } from './keyPicker';
import type { Profiles } from './profiles';
import type { GraphScope, KeyReference, ManifestSet, Operation } from './protocol';
import { pullSchema } from './pullSchema';
import type { LanguageServer } from './server/languageServer';
import { hasBlock } from './server/manifestText';
import { showLog } from './server/showLog';
import type { Sets } from './sets';
import { completeStep } from './walkthrough';

/** A command's argument. A lens or an explorer row passes its target. An editor menu passes its file and the shortcut passes `atCursor`, which both mean the key at the cursor. */
type Argument = Uri | { uri?: string; key?: string; scope?: GraphScope; atCursor?: boolean } | undefined;

export interface Services {
  context: ExtensionContext;
  log: LogOutputChannel;
  server: LanguageServer;
  sets: Sets;
  profiles: Profiles;
  evaluation: EvaluationPanel;
  graph: GraphPanel;
}

export function registerCommands({ context, log, server, sets, profiles, evaluation, graph }: Services): Disposable {
  const subjectOf = (argument: Argument) => (argument instanceof Uri ? { uri: argument.toString(), atCursor: true } : (argument ?? {}));

  const onFile = (action: (uri: string, argument: Argument) => Promise<unknown>) => async (argument: Argument) => {
    const uri = subjectOf(argument).uri ?? (await sets.chooseFile());
    if (uri) await action(uri, argument);
  };

  const onSet = (action: (set: ManifestSet) => Promise<unknown>) =>
    onFile(async (uri) => {
      const set = sets.of(uri);
      if (set) await action(set);
    });

  const onKey = (title: string, action: (key: KeyReference) => Thenable<unknown>) =>
    onFile(async (uri, argument) => {
      const subject = subjectOf(argument);
      const key = subject.key ?? (subject.atCursor ? (await keyAtCursor(server, uri))?.key : undefined);
      const reference = key === undefined ? await pickKey(server, uri, title) : { uri, key };
      if (reference) await action(reference);
    });

  const operate = (operation: Operation, title: string) => (argument: Argument) =>
    requireTrust() &&
    onKey(title, async (reference) => {
      const written = operation === 'set' ? await askValue(reference.key) : {};
      if (written) await evaluation.run({ ...reference, ...written, operation });
    })(argument);

  const configure = onFile((uri) => {
    const set = sets.of(uri);
    return createConfiguration(server, uri, set && profiles.of(set));
  });

  const reports = new Reports(context.extensionPath);
  const evaluations = server.onDidEvaluate(({ result }) => result.status !== 'error' && completeStep('evaluate'));

  const handlers = {
    evaluateKey: operate('get', 'Evaluate Key'),
    setKey: operate('set', 'Set Key'),
    deleteKey: operate('delete', 'Delete Key'),
    keyExists: operate('exists', 'Check If Key Exists'),
    copyKey: onKey('Copy Key Path', ({ key }) => env.clipboard.writeText(key)),
    showGraph: onFile(async (uri, argument) => {
      const subject = subjectOf(argument);
      if (sets.of(uri)) completeStep('graph');
      if (subject.key !== undefined) return graph.show({ uri, key: subject.key, scope: 'key' });
      const current = await keyAtCursor(server, uri);
      const fallbackScope = uri === sets.currentFile ? 'file' : 'set';
      const scope = subject.scope ?? (current ? 'key' : fallbackScope);
      return graph.show({ uri: scope === 'key' && current ? current.location.uri : uri, key: current?.key, scope });
    }),
    selectProfile: onSet((set) => profiles.pick(set)),
    newManifest: (folder: unknown) =>
      newManifest({ extensionPath: context.extensionPath, server, sets, profiles }, folder instanceof Uri ? folder : undefined),
    createConfiguration: (argument: Argument) => configure(argument ?? unlistedManifest(sets)),
    generateTypes: onSet((set) => reports.types(set)),
    generateDocs: onSet((set) => reports.docs(set)),
    diff: onSet((set) => reports.diff(set)),
    pullSchema: (argument: Argument) =>
      requireTrust('pulling the schema', 'pull it') && onFile((uri) => pullSchema(server, sets, profiles, uri))(argument),
    forgetInputs: () => evaluation.forgetInputs(),
    openExample: () => openExample(context),
    restartServer: () => server.restart(),
    showLog: () => showLog(log, context.extension.id),
    showReferences,
  };
  return Disposable.from(
    reports,
    evaluations,
    ...Object.entries(handlers).map(([name, handler]) => commands.registerCommand(`contextEngine.${name}`, handler)),
  );
}

/** The active file, if it has a block but is in no set, because the configuration does not list it yet. */
function unlistedManifest(sets: Sets): Uri | undefined {
  const document = window.activeTextEditor?.document;
  const isYamlFile = document?.languageId === 'yaml' && document.uri.scheme === 'file';
  return isYamlFile && !sets.of(document.uri.toString()) && hasBlock(document.getText()) ? document.uri : undefined;
}

function showReferences(uri: string, position: lsp.Position, locations: lsp.Location[]): Thenable<unknown> {
  const at = ({ line, character }: lsp.Position) => new Position(line, character);
  const converted = locations.map(({ uri, range }) => new Location(Uri.parse(uri), new Range(at(range.start), at(range.end))));
  return commands.executeCommand('editor.action.showReferences', Uri.parse(uri), at(position), converted);
}
