// Retakes the pictures in docs/images from the .vsix in dist.
// With --review [SCENE...] it takes every view in each theme instead, into artifacts/screenshots.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { artifacts, example, root } from '../../scripts/lib/paths.mjs';
import { findProgram, run } from '../../scripts/lib/process.mjs';
import { manualScenes, otherScenes } from './lib/scenes.mjs';
import { startSession } from './lib/session.mjs';

const themes = {
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  light: { name: 'Light Modern', className: 'vs' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};
const settings = {
  'window.autoDetectColorScheme': false,
  'workbench.colorTheme': themes.dark.name,
  'window.commandCenter': false,
  'workbench.layoutControl.enabled': false,
  'window.title': '${rootName}',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.lightbulb.enabled': 'off',
  'editor.occurrencesHighlight': 'off',
};

const {
  values: { review },
  positionals: wanted,
} = parseArgs({ options: { review: { type: 'boolean' } }, allowPositionals: true });
const scenes = review ? { ...manualScenes, ...otherScenes } : manualScenes;
const unknown = wanted.find((name) => !(name in scenes));
if (unknown) {
  console.error(`There is no scene "${unknown}". The scenes are ${Object.keys(scenes).join(', ')}.`);
  process.exit(2);
}
const folder = review ? join(artifacts, 'screenshots') : join(root, 'docs', 'images');
await mkdir(folder, { recursive: true });

const session = await startSession({ settings, viewport: { width: 1200, height: 750 }, deviceScaleFactor: review ? 1 : 1.5 });
try {
  const vscode = await session.open(await session.folder('multi-tenant', { '.': example }));
  for (const [theme, { name, className }] of Object.entries(review ? themes : { dark: themes.dark })) {
    await vscode.configure({ 'workbench.colorTheme': name });
    await vscode.page.locator(`.monaco-workbench.${className}`).waitFor();
    for (const scene of wanted.length > 0 ? wanted : Object.keys(scenes)) {
      const undo = await scenes[scene](vscode);
      await take(vscode, join(folder, review ? `${scene}-${theme}.png` : `${scene}.png`));
      await vscode.reset();
      await undo?.();
    }
  }
} finally {
  await session.stop();
}

async function take(vscode, path) {
  // Lenses, hints and colours each come in their own time, and a picture has nothing to assert.
  await pause(1500);
  await vscode.page.screenshot({ path });
  // Where it is installed, pngquant makes a picture about a third of the size.
  if (!review && findProgram('pngquant')) await run('pngquant', ['--force', '--nofs', '--output', path, path]);
  console.log(path);
}
