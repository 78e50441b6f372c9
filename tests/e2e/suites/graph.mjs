import assert from 'node:assert/strict';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { it } from 'node:test';
import { evaluationPanel, graphAt, largeManifest } from '../lib/views.mjs';
import { eventually, isGone, shows } from '../lib/wait.mjs';

export default (shared) => {
  it('tells clients apart, zooms, pans, filters and jumps', async () => {
    const { vscode } = shared;
    const graph = await graphAt(vscode, 'shop/billing.yml', '|plan:');
    await shows(graph.node('billing.plan'), 'File');
    await shows(graph.legend, /Db[^]*File[^]*InMemory/);

    const moves = async (gesture) => {
      const before = await graph.transform();
      await gesture();
      await eventually(async () => assert.notEqual(await graph.transform(), before));
    };
    await moves(() => graph.button('Zoom In').click());
    await moves(async () => {
      await graph.frame.locator('.viewport').hover({ position: { x: 3, y: 3 } });
      await vscode.page.mouse.down();
      await graph.frame.locator('.viewport').hover({ position: { x: 60, y: 40 }, force: true });
      await vscode.page.mouse.up();
    });

    await graph.button('All Files').click();
    await graph.node('session.greeting').waitFor();
    await graph.frame.getByLabel('Filter keys').fill('sign_on');
    await isGone(graph.node('session.greeting'));
    await graph.node('features.single_sign_on').click();
    await vscode.editor('shop/features.yml').waitFor();

    await vscode.press('ArrowUp', 'Enter');
    await vscode.editor('shop/billing.yml').waitFor();
  });

  it("draws a record's fields in one card, and works by keyboard", async () => {
    const { vscode } = shared;
    const graph = await graphAt(vscode, 'shop/session.yml', '|greeting:');
    const focusIs = (key) => graph.node(key).and(graph.frame.locator(':focus')).waitFor();
    await shows(graph.frame.locator('.card', { has: graph.node('connections.common') }), /driver[^]*host[^]*port/);

    await graph.frame.getByLabel('Filter keys').click();
    await vscode.press('Tab');
    await focusIs('session.greeting');
    await vscode.press('ArrowUp');
    await focusIs('session.user.name');
    await graph.node('connections.tenant').and(graph.frame.locator('.lit')).waitFor();
    await vscode.press('Space');
    await shows(graph.frame.locator('.subject'), 'session.user.name');
    await focusIs('session.user.name');
    await vscode.press('Control+Enter');
    await shows((await evaluationPanel(vscode)).value, 'Marta Silva');
  });

  it('follows edits, and marks a cycle', async () => {
    const { vscode } = shared;
    const graph = await graphAt(vscode, 'service/account.yml', '|banner:');
    await isGone(graph.frame.locator('.cycle'));
    await vscode.openAt('service/account.yml', 'key: |no-such-file');
    await vscode.insert('${banner}');
    await shows(graph.node('account.banner'), 'on a cycle');
    assert.equal(await graph.frame.locator('.edge.cycle').count(), 2);
  });

  it('opens a set of thousands of keys on the neighbourhood of the current one', async () => {
    const { vscode } = shared;
    const folder = join(vscode.folder, 'large');
    await mkdir(folder);
    await writeFile(join(folder, 'tree.yml'), largeManifest);
    await vscode.openAt('large/tree.yml', '|k700:');
    await vscode.showHover();

    const graph = await graphAt(vscode, 'large/tree.yml', '|k700:');
    await graph.button('All Files').click();
    await shows(graph.legend, /\d+ of 3,000 keys, around tree\.k700/);
    assert.ok((await graph.nodes.count()) <= 150);

    await graph.frame.locator('.subject').click();
    await vscode.pick('tree.k2999');
    await graph.node('tree.k2999').and(graph.frame.locator('.current')).waitFor();
    await vscode.reset();
    await rm(folder, { recursive: true });
  });
};
