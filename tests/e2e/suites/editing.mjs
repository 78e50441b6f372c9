import assert from 'node:assert/strict';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { it } from 'node:test';
import { evaluationPanel } from '../lib/views.mjs';
import { eventually, isGone, shows, textOf } from '../lib/wait.mjs';

export default (shared) => {
  it('underlines a typo as it is typed, and a quick fix resolves it', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'Hello ${session.user.nam|e}');
    await shows(vscode.statusBar, 'YAML');
    await vscode.insert('m');
    await editor.locator('.squiggly-error').waitFor();
    await vscode.showHover();
    await shows(vscode.hover, 'unknown-key');

    const fixes = vscode.page.locator('.action-widget .monaco-list-row.action');
    await vscode.until(fixes, () => vscode.press('Escape', 'Control+.'));
    await shows(fixes.first(), 'name');
    await vscode.press('Enter');
    await shows(editor, 'Hello ${session.user.name}');
    await isGone(editor.locator('.squiggly-error'));
  });

  it('follows a definition into another file, segment by segment', async () => {
    const { vscode } = shared;
    await vscode.openAt('shop/billing.yml', '${session.ten|ant.plan}');
    await vscode.until(vscode.editor('shop/session.yml'), () => vscode.press('F12'));
    await shows(vscode.statusBar, `Ln ${await lineOf(vscode, 'shop/session.yml', 'tenant:')}, Col 1`);
  });

  it('shows what a key inherits in its hover, with a link to the source', async () => {
    const { vscode } = shared;
    await vscode.openAt('shop/session.yml', '  |email:\n');
    await vscode.showHover();
    for (const part of ['session.user.email', 'Where notifications go.', 'KVS', 'users']) await shows(vscode.hover, part);
    const line = await lineOf(vscode, 'shop/session.yml', '  email:');
    await vscode.hover.locator('a[data-href^="file:"], a[data-href^="vscode-remote:"]').last().click();
    await eventually(async () => assert.ok(Number(/Ln (\d+)/.exec(await textOf(vscode.statusBar))[1]) < line));
  });

  it('completes a path inside quotes without being asked', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'Hello |${');
    await vscode.insert('${billing}');
    await vscode.press('ArrowLeft');
    await vscode.page.keyboard.type('.plan.ti');
    await shows(vscode.suggestions.first(), /^title/);
    await vscode.press('Enter');
    await shows(editor, 'Hello ${billing.plan.title}${');
  });

  it('lists references, from the keyboard and from a lens', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/request.yml', '|tenant:');
    const peek = vscode.page.locator('.peekview-widget');
    await vscode.until(peek, () => vscode.press('Shift+F12'));
    for (const file of ['features.yml', 'session.yml']) await shows(peek, file);
    await vscode.press('Escape');
    await isGone(peek);

    await editor
      .locator('.codelens-decoration a', { hasText: /\d+ references/ })
      .first()
      .click();
    await shows(peek, 'features.yml');
  });

  it('evaluates from a lens', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/billing.yml');
    await editor.locator('.codelens-decoration a', { hasText: 'Evaluate' }).first().click();
    await shows((await evaluationPanel(vscode)).value, 'monthly_price');
  });

  it('turns lenses and hints off by their settings', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/billing.yml');
    const extras = [editor.locator('.codelens-decoration a', { hasText: 'Evaluate' }), editor.locator('.view-line', { hasText: '←' })];
    for (const extra of extras) await extra.first().waitFor();
    await vscode.configure({ 'contextEngine.codeLens.evaluate': false, 'contextEngine.inlayHints.sources': false });
    for (const extra of extras) await isGone(extra);
    await vscode.configure({});
    for (const extra of extras) await extra.first().waitFor();
  });

  it('puts a space before a hint, and opens the explanation of a code from Problems and from the hover', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('service/offer.yml', '${offer.pla|n}');
    await eventually(async () => assert.match(await editor.locator('.view-lines').textContent(), /false\u200a?\u00a0←/));
    await vscode.insert('a');
    await vscode.command('Problems: Focus on Problems View');
    const problem = vscode.problems.filter({ hasText: "has no key 'plaan'" });
    await problem.getByText('unknown-key').click();
    await shows((await vscode.webview('h1#unknown-key')).locator('body'), 'Ignoring it');

    const page = vscode.page.getByRole('tab', { name: /unknown-key\.md/ });
    await page.click({ button: 'middle' });
    await isGone(page);
    await vscode.editor('service/offer.yml').and(vscode.page.locator('.focused')).waitFor();
    await vscode.showHover();
    await vscode.hover.getByText('unknown-key').click();
    await page.waitFor();
    await vscode.webview('h1#unknown-key');
  });

  it('copies the path of a key', async () => {
    const { vscode } = shared;
    await vscode.openAt('shop/billing.yml', '    |seats:\n');
    await vscode.command('Context Engine: Copy Key Path');
    await shows(vscode.picks.first(), 'billing.plan.limits.seats');
    await vscode.press('Enter');
    await eventually(async () => assert.equal(await vscode.clipboard(), 'billing.plan.limits.seats'));
  });

  it('renames a key in every file', async () => {
    const { vscode } = shared;
    await vscode.openAt('shop/request.yml', '|user_id:');
    const box = vscode.page.locator('.rename-box input:visible');
    await vscode.until(box, () => vscode.press('F2'));
    await box.fill('member');
    await vscode.press('Enter');
    await shows(vscode.editor('shop/request.yml'), 'member:');
    await shows(await vscode.openAt('shop/session.yml', 'where: "id = |${request.user_id}'), 'id = ${request.member}');
  });

  it('updates placeholders when a manifest is renamed in the explorer', async () => {
    const { vscode } = shared;
    await writeFile(join(vscode.folder, 'fresh', 'before.yml'), 'size:\n  _state: { default: 1 }\n');
    await writeFile(join(vscode.folder, 'fresh', 'user.yml'), 'size:\n  _state:\n    default: ${before.size}\n');
    await vscode.openAt('fresh/user.yml', '${before.si|ze}');
    await vscode.until(vscode.editor('fresh/before.yml'), () => vscode.press('F12'));

    await vscode.command('File: Reveal Active File in Explorer View');
    await vscode.sideBar.locator('.monaco-list:focus .monaco-list-row.focused', { hasText: 'before.yml' }).waitFor();
    await vscode.press('F2');
    await vscode.sideBar.locator('.explorer-item input').fill('after.yml');
    await vscode.press('Enter');
    await vscode.dialog.getByRole('button', { name: 'OK' }).click();
    await shows(await vscode.openAt('fresh/user.yml'), '${after.size}');

    await vscode.reset();
    for (const file of ['after.yml', 'user.yml']) await rm(join(vscode.folder, 'fresh', file));
  });

  it('reports diagnostics for a closed file on disk, until it is deleted', async () => {
    const { vscode } = shared;
    const file = join(vscode.folder, 'shop', 'extra.yml');
    const problems = vscode.problems.filter({ hasText: 'unknown-file' });
    await vscode.press('Control+Shift+M');
    await writeFile(file, 'total: ${nowhere.total}\n');
    await shows(problems, 'nowhere');
    await rm(file);
    await isGone(problems);
  });
};

async function lineOf(vscode, file, line) {
  return (await readFile(join(vscode.folder, file), 'utf8')).split('\n').indexOf(line) + 1;
}
