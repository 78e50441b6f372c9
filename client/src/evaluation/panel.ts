import {
  type CancellationToken,
  CancellationTokenSource,
  commands,
  Disposable,
  env,
  type ExtensionContext,
  type WebviewPanel,
  window,
  workspace,
} from 'vscode';
import { normalize, reveal } from '../locations';
import type { Profiles } from '../profiles';
import type { EvaluationRequest, EvaluationResult } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import type { Sets } from '../sets';
import { saveTest } from '../testing/saveTest';
import { parseUserInput } from '../values';
import { createPanel } from '../webview';
import { confirmWrite, requireTrust, writesOf } from './confirmation';
import { evaluate } from './evaluate';
import { InlineValues } from './inlineValues';
import { InputStore } from './inputStore';
import type { EvaluationMessage, EvaluationView, InputField } from './messages';

interface Shown {
  request: EvaluationRequest;
  /** The request with its profile and inputs. */
  sent: EvaluationRequest;
  /** Where the inputs are saved. */
  scope: string;
  view: EvaluationView;
  token: CancellationToken;
}

/** Runs an operation and shows its result. There is one panel, which each new run reuses. */
export class EvaluationPanel implements Disposable {
  private readonly inlineValues: InlineValues;
  private readonly inputs: InputStore;
  private readonly listeners: Disposable;
  private panel?: WebviewPanel;
  private shown?: Shown;
  /** The newest request. It is ahead of `shown` while its inputs are being read. */
  private latest?: EvaluationRequest;
  private following = Promise.resolve();
  private cancellation?: CancellationTokenSource;
  private runs = 0;

  constructor(
    private readonly context: ExtensionContext,
    private readonly server: LanguageServer,
    private readonly sets: Sets,
    private readonly profiles: Profiles,
  ) {
    this.inlineValues = new InlineValues(server);
    this.inputs = new InputStore(context);
    const files = workspace.createFileSystemWatcher('**/{*.yml,*.yaml,*.YML,*.YAML,context-engine.json}');
    this.listeners = Disposable.from(
      files,
      profiles.onDidChange(() => this.followProfile()),
      // An edit to the configuration can change the default profile, or remove the selected one.
      sets.onDidChange(() => this.followProfile()),
      ...[files.onDidCreate, files.onDidChange, files.onDidDelete].map((event) =>
        event((uri) => {
          // An open file is evaluated from its editor buffer, so saving it changes nothing.
          if (!workspace.textDocuments.some((document) => document.uri.toString() === uri.toString())) this.markStale(uri.toString());
        }),
      ),
      workspace.onDidChangeTextDocument((event) => event.contentChanges.length > 0 && this.markStale(event.document.uri.toString())),
    );
  }

  async run(wanted: EvaluationRequest): Promise<void> {
    if (!requireTrust()) return;
    await this.sets.refresh();
    const set = this.sets.of(wanted.uri);
    if (set && !(await this.profiles.ensureChosen(set))) return;
    const shown = await this.prepare(wanted, 'running');
    if (!shown) return;
    const { sent: request, view, token } = shown;
    const { key, operation } = request;
    this.open(key);

    view.result = await evaluate(this.server, request, token);
    if (view.result?.status === 'value' && (operation === 'set' || operation === 'delete') && writesOf(view.result).length > 0) {
      // An edit while the dialog is open could move the write to a store key that the user did not confirm.
      view.wrote = (await confirmWrite(request, view.result)) && !view.stale;
      if (view.wrote) view.result = await evaluate(this.server, { ...request, write: true }, token);
    }
    if (this.shown?.view === view) this.finish(view);
  }

  async forgetInputs(): Promise<void> {
    await this.inputs.forgetAll();
    this.panel?.dispose();
    window.setStatusBarMessage('Saved request inputs were cleared.', 4000);
  }

  dispose(): void {
    this.panel?.dispose();
    Disposable.from(this.inlineValues, this.listeners).dispose();
  }

  /** Cancels the last run, and shows a request with the selected profile and its inputs. Returns undefined if a newer one overtook it. */
  private async prepare(wanted: EvaluationRequest, phase: 'idle' | 'running'): Promise<Shown | undefined> {
    const set = this.sets.of(wanted.uri);
    const request = { ...wanted, profile: set && this.profiles.of(set) };
    const { uri, key, operation, profile } = (this.latest = request);

    this.cancellation?.cancel();
    const { token } = (this.cancellation = new CancellationTokenSource());
    const scope = `${set?.uri} ${profile}`;
    const needed = (await this.server.request('inputs', { uri, key, profile })) ?? [];
    const entered = await Promise.all(needed.map(async (input) => ({ input, text: await this.inputs.read(scope, input) })));
    if (token.isCancellationRequested) return undefined;
    request.inputs = Object.fromEntries(entered.filter(({ text }) => text).map(({ input, text }) => [input.key, parseUserInput(text)]));
    const inputs = entered.map(({ input, text }) => ({ ...input, text: input.secret ? '' : text, saved: text !== '', missing: false }));
    const revealed = request.reveal ?? false;
    const view: EvaluationView = { run: ++this.runs, key, operation, profile, phase, wrote: false, revealed, stale: false, inputs };
    this.inlineValues.clear();
    return (this.shown = { request: wanted, sent: request, scope, view, token });
  }

  /** Shows the selected profile if it has changed. It does not run: selecting a profile must not contact that profile's servers. */
  private followProfile(): Promise<void> {
    const { latest, shown } = this;
    const set = latest && this.sets.of(latest.uri);
    const isWriting = shown?.view.wrote && shown.view.phase === 'running';
    if (this.panel && set && !isWriting && this.profiles.of(set) !== latest.profile) {
      this.following = this.prepare({ ...latest, reveal: false }, 'idle').then(() => this.post());
    }
    return this.following;
  }

  private finish(view: EvaluationView): void {
    const { result } = view;
    view.phase = result ? 'done' : 'cancelled';
    if (result && failedForInput(result, view.inputs)) {
      for (const input of view.inputs) input.missing = isUnsupplied(input);
      this.panel?.reveal();
    }
    if (result && !view.revealed && !view.stale) void this.inlineValues.show(result.trace);
    this.post();
  }

  private open(key: string): void {
    if (!this.panel) {
      this.panel = createPanel(this.context.extensionUri, 'evaluation', key);
      this.panel.webview.onDidReceiveMessage((message: EvaluationMessage) => this.receive(message));
      this.panel.onDidDispose(() => {
        this.cancellation?.cancel();
        this.inlineValues.clear();
        this.panel = this.shown = this.latest = undefined;
      });
    } else if (!this.panel.visible) {
      this.panel.reveal(undefined, true);
    }
    this.panel.title = key;
    this.post();
  }

  private post(): void {
    if (this.shown) void this.panel?.webview.postMessage(this.shown.view);
  }

  private markStale(uri: string): void {
    if (!this.shown || this.shown.view.stale) return;
    const set = this.sets.of(this.shown.request.uri);
    const isConfiguration = set?.configuration !== undefined && normalize(set.configuration) === uri;
    if (set && this.sets.of(uri) !== set && !isConfiguration && uri.slice(0, uri.lastIndexOf('/')) !== normalize(set.uri)) return;
    this.shown.view.stale = true;
    this.inlineValues.clear();
    this.post();
  }

  private async receive(message: EvaluationMessage): Promise<unknown> {
    // Inputs must be saved for the profile that will run.
    if (message.type === 'run') await this.followProfile();
    if (!this.shown) return;
    const { request, scope, view } = this.shown;
    switch (message.type) {
      case 'ready':
        return this.post();
      case 'cancel':
        return this.cancellation?.cancel();
      case 'open':
        return reveal(message.location);
      case 'copy':
        return env.clipboard.writeText(message.text);
      case 'saveTest':
        return saveTest(this.server, this.shown.sent);
      case 'showGraph':
        return commands.executeCommand('contextEngine.showGraph', { uri: request.uri, key: request.key });
      case 'selectProfile': {
        const set = this.sets.of(request.uri);
        if (set) await this.profiles.pick(set);
        return set && this.profiles.of(set) !== view.profile && this.run({ ...request, reveal: false });
      }
      case 'run':
        for (const input of view.inputs) {
          const text = message.inputs[input.key];
          if (typeof text === 'string') await this.inputs.write(scope, input, text);
        }
        return this.run({ ...request, reveal: message.reveal });
    }
  }
}

const isUnsupplied = (input: InputField) => !input.saved && input.given === undefined;

/** Whether the run failed because of a missing input: the last key without a value is an input that nothing supplied. */
function failedForInput({ status, trace }: EvaluationResult, inputs: InputField[]): boolean {
  const cause = trace.findLast((step) => ['get', 'input'].includes(step.action) && (step.outcome !== 'hit' || step.value === null));
  return status !== 'value' && inputs.some((input) => input.key === cause?.key && isUnsupplied(input));
}
