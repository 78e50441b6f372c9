import assert from 'node:assert/strict';
import { eventually } from './wait.mjs';

/** The evaluation panel, once it shows a run. */
export async function evaluationPanel(vscode) {
  const frame = await vscode.webview('body[data-phase]');
  const body = frame.locator('body');
  return {
    frame,
    summary: frame.locator('.summary'),
    value: frame.getByRole('tree', { name: 'Value' }),
    steps: frame.getByRole('tree', { name: 'Trace' }).getByRole('treeitem'),
    notice: frame.locator('.notice:visible'),
    button: (name) => frame.getByRole('button', { name, exact: true }),
    field: (key) => frame.getByLabel(key, { exact: true }),
    reaches: (phase) => frame.locator(`body[data-phase="${phase}"]`).waitFor(),

    /** Does something that starts a new run, and waits for its end. */
    async rerun(gesture) {
      const before = await body.getAttribute('data-run');
      await gesture();
      await eventually(async () => assert.notEqual(await body.getAttribute('data-run'), before));
      await this.reaches('done');
    },

    enter(key, text) {
      return this.rerun(async () => {
        await this.field(key).fill(text);
        await this.field(key).press('Enter');
      });
    },
  };
}

/** Evaluates the key at a place in a file with the shortcut. */
export async function evaluateAt(vscode, file, marked) {
  await vscode.openAt(file, marked);
  await vscode.page
    .locator('.editor-actions')
    .getByRole('button', { name: /^Show Dependency Graph/ })
    .first()
    .waitFor();
  await vscode.press('Control+Alt+Enter');
  const panel = await evaluationPanel(vscode);
  await panel.reaches('done');
  return panel;
}

/** 3,000 keys, of which each is used by three others. */
export const largeManifest = Array.from({ length: 3000 }, (_, n) =>
  n === 0 ? 'k0:\n  _state: { default: 1 }\n' : `k${n}: \${k${Math.floor((n - 1) / 3)}}\n`,
).join('');

export async function graphAt(vscode, file, marked) {
  await vscode.openAt(file, marked);
  await vscode.command('Context Engine: Show Dependency Graph');
  const frame = await vscode.webview('.viewport .node');
  return {
    frame,
    nodes: frame.locator('.node'),
    node: (key) => frame.locator(`.node[data-key="${key}"]`),
    button: (name) => frame.getByRole('button', { name, exact: true }),
    legend: frame.locator('.legend'),
    transform: () => frame.locator('.content').evaluate((content) => content.style.transform),
  };
}

export async function keyExplorer(vscode) {
  await vscode.command('Context Engine: Focus on Keys View');
  const row = (label) =>
    vscode.sideBar
      .getByRole('treeitem')
      .filter({ has: vscode.page.locator('.label-name').getByText(label, { exact: true }) })
      .first();
  return {
    row,
    badge: async (label) => (await textAfter(row(label).locator('.monaco-icon-label')))[0],
    async unfold(...labels) {
      for (const label of labels) {
        await vscode.until(row(label).and(vscode.page.locator('[aria-expanded="true"]')), async () => {
          if ((await row(label).getAttribute('aria-expanded')) === 'false') await row(label).locator('.monaco-tl-twistie').click();
        });
      }
    },
  };
}

/** The values at the ends of an editor's lines. */
export const inlineValues = (editor) => textAfter(editor.locator('.view-line [class*="TextEditorDecorationType"]'));

/** What CSS draws after elements, and so is not in their text. */
function textAfter(locator) {
  return locator.evaluateAll((nodes) =>
    nodes
      .map((node) => node.ownerDocument.defaultView.getComputedStyle(node, '::after').content)
      .filter((content) => content.startsWith('"'))
      .map((content) => JSON.parse(content).trim()),
  );
}
