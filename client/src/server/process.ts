import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { access, chmod, constants } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { type LogOutputChannel, workspace } from 'vscode';
import { messageOf } from '../wording';

const EXIT_GRACE_MS = 2000;

/** One run of `context-engine lsp`. It remembers why the process exited. */
export class ServerProcess {
  private firstError = '';
  private readonly closed: Promise<void>;

  private constructor(
    readonly child: ChildProcessWithoutNullStreams,
    log: LogOutputChannel,
  ) {
    this.closed = new Promise((done) => child.once('close', () => done()));
    createInterface(child.stderr).on('line', (line) => {
      log.warn(line);
      this.firstError ||= line.trim().slice(0, 300);
    });
  }

  static async start(extensionPath: string, log: LogOutputChannel): Promise<ServerProcess> {
    const command = await executablePath(extensionPath);
    log.info(`Starting ${command}`);
    try {
      // Windows looks for a bare name in the working folder first, so that must not be the workspace.
      const child = spawn(command, ['lsp', '--stdio'], { cwd: extensionPath, windowsHide: true });
      await once(child, 'spawn');
      return new ServerProcess(child, log);
    } catch (error) {
      const code = (error as NodeJS.ErrnoException).code;
      const reason = code === 'ENOENT' ? 'was not found' : code === 'EACCES' ? 'is not executable' : `did not run (${messageOf(error)})`;
      const help = configuredPath()
        ? 'Correct the setting contextEngine.server.path.'
        : `Install the package for ${process.platform}-${process.arch}.`;
      throw new Error(`${command} ${reason}. ${help}`, { cause: error });
    }
  }

  /** Waits briefly for the process to exit, then kills it. Returns how it exited, unless it had to be killed. */
  async end(): Promise<string | undefined> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.closed, new Promise((done) => (timer = setTimeout(done, EXIT_GRACE_MS)))]);
    clearTimeout(timer);
    const { exitCode, signalCode } = this.child;
    if (exitCode === null && signalCode === null) {
      this.child.kill('SIGKILL');
      return undefined;
    }
    const how = signalCode ? `It was ended by ${signalCode}` : `It exited with status ${exitCode}`;
    return this.firstError ? `${how}: ${this.firstError}` : `${how}.`;
  }
}

export const executablePath = async (extensionPath: string) => configuredPath() ?? bundledPath(extensionPath);

// In an untrusted workspace, VS Code leaves the workspace's own value out of this setting.
function configuredPath(): string | undefined {
  const path = workspace.getConfiguration('contextEngine').get<string>('server.path')?.trim();
  if (!path) return undefined;
  if (basename(path) === path) return path;
  const base = (workspace.isTrusted && workspace.workspaceFolders?.[0]?.uri.fsPath) || homedir();
  return resolve(base, path.replace(/^~(?=[\\/])/, homedir));
}

async function bundledPath(extensionPath: string): Promise<string> {
  const path = join(extensionPath, 'dist', 'server', process.platform === 'win32' ? 'context-engine.exe' : 'context-engine');
  // A package that was zipped on Windows has no execute bits. If this fails, starting the server says why.
  await access(path, constants.X_OK)
    .catch(() => chmod(path, 0o755))
    .catch(() => undefined);
  return path;
}
