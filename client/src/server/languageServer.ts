import { type CancellationToken, commands, Disposable, EventEmitter, type LogOutputChannel, window, workspace } from 'vscode';
import type { EvaluationResult, Requests } from '../protocol';
import { messageOf, withoutLinks } from '../wording';
import { Client } from './client';
import { ServerProcess } from './process';

const MAX_CRASHES = 5;
const CRASH_WINDOW_MS = 3 * 60_000;
const START_LIMIT_MS = 60_000;

/** Starts, restarts and stops the language server, and carries the views' requests to it. */
export class LanguageServer {
  private readonly changed = new EventEmitter<void>();
  private readonly evaluated = new EventEmitter<{ id: string; result: EvaluationResult }>();
  private readonly stopped = new EventEmitter<void>();
  private readonly listeners: Disposable;
  private running?: { client: Client; process: ServerProcess };
  /** Serializes starts and stops. */
  private transition = Promise.resolve();
  private wanted = false;
  private crashes: number[] = [];

  /** Fires when any response of the server may have changed. */
  readonly onDidChange = this.changed.event;
  readonly onDidEvaluate = this.evaluated.event;
  readonly onDidStop = this.stopped.event;

  constructor(
    private readonly extensionPath: string,
    private readonly log: LogOutputChannel,
    private readonly profiles: () => Record<string, string>,
  ) {
    const restartIfWanted = () => this.wanted && this.restart();
    this.listeners = Disposable.from(
      workspace.onDidGrantWorkspaceTrust(restartIfWanted),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('contextEngine.server.path') && restartIfWanted()),
    );
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Resolves when the server runs or has failed to. */
  start(): Promise<void> {
    this.wanted = true;
    return this.enqueue(async () => {
      if (!this.running) await this.launch();
    });
  }

  restart(): Promise<void> {
    this.crashes = [];
    void this.enqueue(() => this.stop());
    return this.start();
  }

  /** The response, or undefined if it is null or the server is not running. */
  async request<M extends keyof Requests>(
    method: M,
    parameters: Requests[M][0],
    token?: CancellationToken,
  ): Promise<Requests[M][1] | undefined> {
    await this.transition;
    const running = this.running;
    try {
      const cancellation = token ? [token] : [];
      return (
        (await running?.client.sendRequest<Requests[M][1] | null>(`contextEngine/${method}`, parameters, ...cancellation)) ?? undefined
      );
    } catch (error) {
      if (running?.client.isRunning()) throw error;
      return undefined;
    }
  }

  async execute(command: 'evaluate' | 'cancel', argument: unknown): Promise<void> {
    await this.transition;
    if (!this.running) throw new Error('The language server is not running.');
    await this.running.client.sendRequest('workspace/executeCommand', {
      command: `contextEngine.server.${command}`,
      arguments: [argument],
    });
  }

  shutDown(): Promise<void> {
    this.listeners.dispose();
    return this.enqueue(() => this.stop());
  }

  private enqueue(step: () => Promise<unknown>): Promise<void> {
    return (this.transition = this.transition.then(step).then(
      () => undefined,
      (error) => this.log.error(messageOf(error)),
    ));
  }

  private async launch(): Promise<void> {
    let process: ServerProcess | undefined;
    let timer: NodeJS.Timeout | undefined;
    try {
      process = await ServerProcess.start(this.extensionPath, this.log);
      const client: Client = new Client(process, this.log, this.profiles(), () => void this.enqueue(() => this.recover(client)));
      client.onNotification('contextEngine/changed', () => this.changed.fire());
      client.onNotification('contextEngine/evaluated', (event: { id: string; result: EvaluationResult }) => this.evaluated.fire(event));
      const timeout = new Promise(
        (_, reject) => (timer = setTimeout(reject, START_LIMIT_MS, new Error('It did not answer for a minute.'))),
      );
      await Promise.race([client.start(), timeout]);
      this.running = { client, process };
      this.log.info(`The server is running as process ${process.child.pid}.`);
      this.announce('running');
    } catch (error) {
      void this.giveUp(`The Context Engine server could not start. ${(await process?.end()) ?? messageOf(error)}`);
    } finally {
      clearTimeout(timer);
    }
  }

  private async stop(): Promise<string | undefined> {
    const running = this.running;
    if (!running) return undefined;
    this.running = undefined;
    this.stopped.fire();
    await running.client.dispose().catch(() => undefined);
    return running.process.end();
  }

  private async recover(client: Client): Promise<void> {
    if (this.running?.client !== client) return;
    const reason = (await this.stop()) ?? '';
    this.log.error(`The server has crashed. ${reason}`);
    this.crashes = [...this.crashes.filter((time) => Date.now() - time < CRASH_WINDOW_MS), Date.now()];
    if (this.crashes.length < MAX_CRASHES) await this.launch();
    else void this.giveUp(`The Context Engine server crashed ${MAX_CRASHES} times in three minutes and stays stopped. ${reason}`);
  }

  private async giveUp(message: string): Promise<void> {
    this.log.error(message);
    this.announce('stopped');
    const choice = await window.showErrorMessage(withoutLinks(message), 'Show Log', 'Open Settings', 'Try Again');
    if (choice === 'Show Log') this.log.show();
    if (choice === 'Open Settings') await commands.executeCommand('workbench.action.openSettings', 'contextEngine.server.path');
    if (choice === 'Try Again') await this.restart();
  }

  private announce(state: 'running' | 'stopped'): void {
    void commands.executeCommand('setContext', 'contextEngine.server', state);
    this.changed.fire();
  }
}
