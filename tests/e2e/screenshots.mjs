// Retakes the pictures in docs/images. With --all it also takes each in the light and high-contrast themes, into artifacts/screenshots.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { artifacts, example, root } from '../../scripts/lib/paths.mjs';
import { startSession } from './lib/session.mjs';
import { evaluateAt, graphAt, keyExplorer } from './lib/views.mjs';
import { shows } from './lib/wait.mjs';

const themes = { light: 'Light Modern', 'high-contrast': 'Dark High Contrast' };
const settings = {
  'window.autoDetectColorScheme': false,
  'workbench.colorTheme': 'Dark Modern',
  'window.commandCenter': false,
  'workbench.layoutControl.enabled': false,
  'window.title': '${rootName}',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
};

const scenes = {
  async editor(vscode) {
    await showSideBar(vscode);
    const editor = await vscode.openAt('session.yml', '${session.user.team_i|d}"\n    ttl');
    await vscode.press('Delete');
    await editor.locator('.squiggly-error').waitFor();
    await vscode.openAt('session.yml', '  ro|le:\n');
    await vscode.showHover();
  },

  async evaluation(vscode) {
    await vscode.command('View: Close Primary Side Bar');
    await shows((await evaluateAt(vscode, 'session.yml', '|user:\n')).value, 'Marta Silva');
  },

  async graph(vscode) {
    await showSideBar(vscode);
    await graphAt(vscode, 'features.yml', '|single_sign_on:');
  },
};

async function showSideBar(vscode) {
  const explorer = await keyExplorer(vscode);
  await explorer.unfold('session.yml', 'user');
}

async function takeAll(vscode, fileOf) {
  for (const [name, arrange] of Object.entries(scenes)) {
    await arrange(vscode);
    await vscode.page.mouse.move(640, 0);
    // Lenses, hints and colours each come in their own time, and a picture has nothing to assert.
    await pause(2500);
    await vscode.page.screenshot({ path: fileOf(name) });
    console.log(fileOf(name));
    await vscode.reset();
  }
}

const session = await startSession({ settings, viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 });
try {
  const vscode = await session.open(await session.folder('multi-tenant', { '.': example }));
  await takeAll(vscode, (name) => join(root, 'docs', 'images', `${name}.png`));
  for (const [suffix, theme] of process.argv.includes('--all') ? Object.entries(themes) : []) {
    await mkdir(join(artifacts, 'screenshots'), { recursive: true });
    await vscode.command('Preferences: Color Theme');
    await vscode.pick(theme);
    await takeAll(vscode, (name) => join(artifacts, 'screenshots', `${name}-${suffix}.png`));
  }
} finally {
  await session.stop();
}
