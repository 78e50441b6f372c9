// Starts a real VS Code that a browser can open, with a profile of its own that is thrown away afterwards.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installCodeServer } from './code-server-install.mjs';
import { Failure, run } from './process.mjs';
import { vsixPath } from './targets.mjs';

const quietSettings = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'json.schemaDownload.enable': false,
};

/**
 * @typedef {object} CodeServer
 * @property {(folder: string) => string} urlOf The address that opens a folder.
 * @property {string} dataFolder VS Code's user data. The logs are under `logs`.
 * @property {() => Promise<void>} stop Ends it and all that it started, and deletes its profile.
 */

/**
 * @param {object} [options]
 * @param {string} [options.vsix] The extension to install. Default: `CONTEXT_ENGINE_VSIX`, else this platform's in `dist`.
 * @param {Record<string, unknown>} [options.settings] User settings.
 * @param {boolean} [options.workspaceTrust] Leave workspace trust on, so that folders open in Restricted Mode.
 * @param {string} [options.password] Ask for this password.
 * @param {string} [options.home] The home folder that it and its extensions see.
 * @returns {Promise<CodeServer>}
 */
export async function startCodeServer({
  vsix = process.env.CONTEXT_ENGINE_VSIX ?? vsixPath(),
  settings,
  workspaceTrust,
  password,
  home,
} = {}) {
  const { node, entry } = await installCodeServer();
  const profile = await mkdtemp(join(tmpdir(), 'context-engine-vscode-'));
  const dataFolder = join(profile, 'data');
  const args = [entry, '--user-data-dir', dataFolder, '--extensions-dir', join(profile, 'extensions')];
  const env = {
    HOME: home ?? process.env.HOME,
    XDG_CONFIG_HOME: join(profile, 'xdg-config'),
    XDG_DATA_HOME: join(profile, 'xdg-data'),
    XDG_CACHE_HOME: join(profile, 'xdg-cache'),
    EXTENSIONS_GALLERY: '{}',
    PASSWORD: password,
    // Set in VS Code's own terminal, where code-server would hand the command to that editor.
    VSCODE_IPC_HOOK_CLI: undefined,
    // These would override the address and the password.
    PORT: undefined,
    CODE_SERVER_HOST: undefined,
    HASHED_PASSWORD: undefined,
  };

  /** @type {import('node:child_process').ChildProcess | undefined} */
  let server;
  const kill = () => server && endGroup(server);
  const stop = async () => {
    process.off('exit', kill);
    const exited = server?.exitCode === null && server.signalCode === null && once(server, 'exit');
    kill();
    await exited;
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    await mkdir(join(dataFolder, 'User'), { recursive: true });
    await writeFile(join(dataFolder, 'User', 'settings.json'), JSON.stringify({ ...quietSettings, ...settings }, null, 2));
    await run(node, [...args, '--install-extension', vsix], { env, minutes: 3 });

    args.push('--bind-addr', '127.0.0.1:0', '--auth', password ? 'password' : 'none');
    args.push('--disable-telemetry', '--disable-update-check', '--disable-proxy');
    if (!workspaceTrust) args.push('--disable-workspace-trust');
    server = spawn(node, args, { env: { ...process.env, ...env }, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    process.on('exit', kill);

    const address = await listeningAddress(server);
    return { urlOf: (folder) => `${address}/?folder=${encodeURIComponent(folder)}`, dataFolder, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/**
 * @param {import('node:child_process').ChildProcess} server
 * @returns {Promise<string>}
 */
function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = () => reject(new Failure(`code-server did not start:\n${log}`));
    const read = (/** @type {Buffer} */ chunk) => {
      log = (log + chunk).slice(-10_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout?.on('data', read);
    server.stderr?.on('data', read);
    server.on('error', reject).on('exit', fail);
    setTimeout(fail, 120_000).unref();
  });
}

/** @param {import('node:child_process').ChildProcess} leader */
function endGroup({ pid }) {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has ended already.
  }
}
