import assert from 'node:assert/strict';
import { it } from 'node:test';
import { evaluateAt, graphAt, keyExplorer } from '../lib/views.mjs';
import { shows } from '../lib/wait.mjs';

const image = (n) => `<img src=x onerror=alert(${n})>`;
const link = '[run me](command:workbench.action.openSettings)';

async function isInert(container) {
  assert.equal(await container.locator('img, a[href^="command:"], a[data-href^="command:"], .codicon-zap').count(), 0);
}

export default (shared) => {
  it('stays text in hovers, the key list and the explorer', async () => {
    const { vscode } = shared;
    await vscode.openAt('odd/odd.yml', '|note:');
    await vscode.showHover();
    await shows(vscode.hover, `${image(1)} ${link}`);
    await shows(vscode.hover, image(2));
    await isInert(vscode.hover);

    await vscode.command('Context Engine: Evaluate Key');
    await shows(vscode.picks, `odd.box.${image(3)}`);
    await isInert(vscode.quickInput);

    const explorer = await keyExplorer(vscode);
    await explorer.unfold('odd', 'odd.yml', 'box');
    await shows(vscode.sideBar, image(3));
    await isInert(vscode.sideBar);
  });

  it('stays text in values, traces, errors and the graph, and a long number keeps its digits', async () => {
    const { vscode } = shared;
    const panel = await evaluateAt(vscode, 'odd/odd.yml', '|box:');
    for (const text of [image(2), link, image(3), '9007199254740993']) await shows(panel.value, text);
    await isInert(panel.frame);
    await panel.rerun(() => evaluateAt(vscode, 'odd/odd.yml', '|broken:'));
    await shows(panel.notice, image(4));
    await isInert(panel.frame);

    const graph = await graphAt(vscode, 'odd/odd.yml', '|box:');
    await shows(graph.nodes, image(3));
    await graph.node('odd.box.constructor').waitFor();
    await isInert(graph.frame);
    const policy = await graph.frame.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
    assert.match(policy, /^default-src 'none';/);
    assert.doesNotMatch(policy, /unsafe|img-src|connect-src/);
  });
};
