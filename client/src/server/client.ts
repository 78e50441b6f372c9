import { type Event, LogLevel, type LogOutputChannel, workspace } from 'vscode';
import {
  CancellationToken,
  CloseAction,
  ErrorAction,
  LanguageClient,
  type Message,
  RevealOutputChannelOn,
  StreamMessageReader,
  StreamMessageWriter,
  type WorkspaceEdit,
} from 'vscode-languageclient/node';
import { parseExactly } from '../values';
import { padWithSpace } from './presentation';
import type { ServerProcess } from './process';
import { confirmRename } from './renameConfirmation';

/** The protocol side of one server process. LanguageServer restarts and reports, so this one only logs its failures. */
export class Client extends LanguageClient {
  constructor({ child }: ServerProcess, log: LogOutputChannel, profiles: Record<string, string>, closed: () => void) {
    const transports = () =>
      Promise.resolve({
        reader: new StreamMessageReader(child.stdout, { contentTypeDecoder: { name: 'application/json', decode } }),
        writer: new StreamMessageWriter(child.stdin),
      });
    super('contextEngine', 'Context Engine', transports, {
      documentSelector: [
        { scheme: 'file', language: 'yaml' },
        { scheme: 'untitled', language: 'yaml' },
        { scheme: 'file', pattern: '**/context-engine.json' },
      ],
      diagnosticCollectionName: 'context-engine',
      outputChannel: log,
      traceOutputChannel: traceChannel(log),
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      markdown: { isTrusted: false, supportHtml: false },
      synchronize: { configurationSection: 'contextEngine' },
      initializationOptions: {
        settings: workspace.getConfiguration().get('contextEngine'),
        trusted: workspace.isTrusted,
        clientCommands: true,
        profiles,
      },
      middleware: {
        workspace: {
          // The server edits only a configuration. Left unsaved, the change would apply in the editor but not in CI.
          handleApplyEdit: async (parameters, next) => {
            const wereDirty = dirtyConfigurations();
            const result = await next(parameters, CancellationToken.None);
            for (const document of dirtyConfigurations()) if (!wereDirty.includes(document)) await document.save();
            return result;
          },
        },
        provideInlayHints: async (document, range, token, next) => {
          const hints = await next(document, range, token);
          hints?.forEach(padWithSpace);
          return hints;
        },
        sendRequest: async (type, parameters, token, next) => {
          const result = await next(type, parameters, token);
          const method = typeof type === 'string' ? type : type.method;
          return method === 'textDocument/rename' ? ((await confirmRename(result as WorkspaceEdit | null)) as typeof result) : result;
        },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          closed();
          return { action: CloseAction.DoNotRestart, message: 'The connection to the server has closed.', handled: true };
        },
      },
    });
  }

  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

const dirtyConfigurations = () =>
  workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.path.endsWith('/context-engine.json'));

function decode(bytes: Uint8Array): Promise<Message> {
  const json = new TextDecoder().decode(bytes);
  return Promise.resolve((json.includes('"contextEngine/evaluated"') ? parseExactly(json) : JSON.parse(json)) as Message);
}

/** The library traces only into a channel at the Trace level. This view of the log leaves the choice to the setting alone. */
function traceChannel(log: LogOutputChannel): LogOutputChannel {
  const level = () => (workspace.getConfiguration('contextEngine').get('trace.server') === 'off' ? LogLevel.Info : LogLevel.Trace);
  const onDidChangeLogLevel: Event<LogLevel> = (listener) => workspace.onDidChangeConfiguration(() => void listener(level()));
  return { ...log, logLevel: level(), onDidChangeLogLevel, trace: (message) => log.info(message) };
}
