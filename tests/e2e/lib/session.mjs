// One VS Code with the packaged extension, one browser, and scratch folders for them to open.
import { cp, mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { startCodeServer } from '../../../scripts/lib/code-server.mjs';
import { findProgram } from '../../../scripts/lib/process.mjs';
import { PATIENCE_MS } from './wait.mjs';
import { Workbench } from './workbench.mjs';

const settings = {
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'files.refactoring.autoSave': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'workbench.editor.enablePreview': false,
  'workbench.tips.enabled': false,
  'explorer.autoReveal': false,
  'window.autoDetectColorScheme': true,
  'git.enabled': false,
  // Otherwise any port that another program opens brings a notification.
  'remote.autoForwardPorts': false,
  // Saves packaging after each change to the server.
  'contextEngine.server.path': process.env.CONTEXT_ENGINE_SERVER,
};

const offline = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** @param {{ workspaceTrust?: boolean, settings?: object, viewport?: object, deviceScaleFactor?: number }} options */
export async function startSession({ workspaceTrust, settings: more, ...display } = {}) {
  const executablePath = findProgram('chromium');
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'context-engine-e2e-')));
  const home = join(scratch, 'home');
  await mkdir(home);
  const vscode = await startCodeServer({ settings: { ...settings, ...more }, workspaceTrust, home });
  const browser = await chromium.launch({ executablePath, args: offline }).catch(async (error) => {
    await vscode.stop();
    throw error;
  });
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    colorScheme: 'dark',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...display,
  });
  context.setDefaultTimeout(PATIENCE_MS);

  return {
    home,

    /** Makes a folder from copies of others, given by their place in it. */
    async folder(name, parts) {
      const folder = join(scratch, name);
      await mkdir(folder, { recursive: true });
      for (const [place, source] of Object.entries(parts)) await cp(source, join(folder, place), { recursive: true });
      return folder;
    },

    async open(folder) {
      const page = await context.newPage();
      await page.goto(vscode.urlOf(folder));
      return new Workbench(page, folder, vscode.dataFolder).ready();
    },

    async stop() {
      await browser.close();
      await vscode.stop();
      await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
