// Each scene arranges the multi-tenant example for a picture. It may return what undoes that.
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { evaluateAt, graphAt, keyExplorer, largeManifest } from './views.mjs';
import { shows } from './wait.mjs';

export const manualScenes = {
  async editor(vscode) {
    await showKeys(vscode);
    const editor = await vscode.openAt('session.yml', 'name: full|_name');
    await vscode.press('Delete');
    await editor.locator('.squiggly-error').waitFor();
    await vscode.showHover();
  },

  async evaluation(vscode) {
    await vscode.hideSideBar();
    const panel = await evaluateAt(vscode, 'billing.yml', '|plan:');
    // The first run's times are mostly those of loading the drivers.
    await panel.rerun(() => panel.button('Run Again').press('Enter'));
    await vscode.openAt('billing.yml', '  |title:\n');
  },

  async graph(vscode) {
    await vscode.hideSideBar();
    await graphAt(vscode, 'session.yml', '|greeting:');
  },
};

export const otherScenes = {
  'hover-record': (vscode) => hoverAt(vscode, 'session.yml', '${session.us|er.name}'),
  'hover-default': (vscode) => hoverAt(vscode, 'settings.yml', '  po|rt: 5432'),
  'hover-client': (vscode) => hoverAt(vscode, 'session.yml', 'client: D|b'),

  async completion(vscode) {
    await vscode.openAt('session.yml', 'Hello ${session.user.|name}');
    await vscode.until(vscode.suggestions, () => vscode.press('Escape', 'Control+Space'));
    if (!(await vscode.page.locator('.suggest-details').isVisible())) await vscode.press('Control+Space');
  },

  async picker(vscode) {
    await vscode.openAt('session.yml', '|greeting:');
    await vscode.command('Context Engine: Evaluate Key');
    await shows(vscode.picks, 'session.greeting');
  },

  async record(vscode) {
    await vscode.hideSideBar();
    await evaluateAt(vscode, 'session.yml', '\n|user:\n');
  },

  async error(vscode) {
    await vscode.openAt('session.yml', 'table: tenant|s');
    await vscode.press('Delete');
    await evaluateAt(vscode, 'billing.yml', '  |title:\n');
  },

  async 'missing-input'(vscode) {
    await vscode.openAt('context-engine.json', '|, "request.user_id": 1');
    await erase(vscode, ', "request.user_id": 1');
    await evaluateAt(vscode, 'session.yml', '|greeting:');
  },

  async write(vscode) {
    await vscode.openAt('session.yml');
    await vscode.command('Context Engine: Delete Key...');
    await vscode.pick('session.user');
    await vscode.dialog.waitFor();
  },

  async cycle(vscode) {
    await vscode.hideSideBar();
    await vscode.openAt('session.yml', 'key: "tenant:${request.tenant}|"');
    await vscode.insert(':${session.user.team_id}');
    await shows((await graphAt(vscode, 'session.yml', '\n|tenant:')).legend, 'Cycle');
  },

  async 'own-cycle'(vscode) {
    await vscode.hideSideBar();
    await vscode.openAt('features.yml', '|:flags');
    await vscode.insert(':${features.flags.bulk_export}');
    await shows((await graphAt(vscode, 'features.yml', '|flags:')).legend, 'Cycle');
  },

  async set(vscode) {
    await vscode.hideSideBar();
    await (await graphAt(vscode, 'session.yml', '|greeting:')).button('All Files').click();
  },

  async problems(vscode) {
    await showKeys(vscode);
    await vscode.openAt('session.yml', '"id = ${request.user_i|d}"');
    await vscode.press('Delete');
    await vscode.openAt('features.yml', ':|${request.tenant}:flags');
    await erase(vscode, '${request.tenant}:');
    await vscode.press('Control+Shift+M');
    await shows(vscode.problems, 'unknown-key');
  },

  async walkthrough(vscode) {
    await vscode.hideSideBar();
    await vscode.command('Welcome: Open Walkthrough...');
    await vscode.pick('Get Started with Context Engine');
    await vscode.webview('pre');
  },

  async 'large-set'(vscode) {
    await vscode.hideSideBar();
    await writeFile(join(vscode.folder, 'tree.yml'), largeManifest);
    await hoverAt(vscode, 'tree.yml', '|k700:');
    const graph = await graphAt(vscode, 'tree.yml', '|k700:');
    await graph.button('All Files').click();
    await shows(graph.legend, 'around');
    return () => rm(join(vscode.folder, 'tree.yml'));
  },
};

async function hoverAt(vscode, file, marked) {
  await vscode.openAt(file, marked);
  await vscode.showHover();
}

async function showKeys(vscode) {
  await (await keyExplorer(vscode)).unfold('session.yml', 'user');
}

const erase = (vscode, text) => vscode.press(...Array.from(text, () => 'Delete'));
