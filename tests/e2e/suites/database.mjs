import assert from 'node:assert/strict';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { it } from 'node:test';
import { artifacts } from '../../../scripts/lib/paths.mjs';
import { isGone, shows } from '../lib/wait.mjs';

export default (shared) => {
  async function screenshot(name) {
    await mkdir(join(artifacts, 'e2e'), { recursive: true });
    await shared.vscode.page.screenshot({ path: join(artifacts, 'e2e', `database-${name}.png`) });
  }

  it('completes a column, and shows its type and keys', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'where: "slug = ${request.tenant}|"');
    await vscode.insert(' AND pla');
    await vscode.until(vscode.suggestions, () => vscode.press('Control+Space'));
    await shows(vscode.suggestions.first(), /^plan_code\s*VARCHAR\(20\) NOT NULL/);
    await screenshot('completion');
    await vscode.press('Enter');
    await shows(editor, 'AND plan_code"');

    await vscode.openAt('shop/session.yml', 'where: "sl|ug = ');
    await vscode.showHover();
    for (const part of ['tenants.slug: VARCHAR(40) NOT NULL', 'unique key (slug)']) await shows(vscode.hover, part);
    await screenshot('hover');
  });

  it('underlines a wrong column, fixes it, and goes to its definition', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('shop/session.yml', 'name: full_|name');
    await vscode.press('Backspace');
    await editor.locator('.squiggly-error').waitFor();
    await vscode.showHover();
    await shows(vscode.hover, 'unknown-column');
    await screenshot('diagnostic');

    const fixes = vscode.page.locator('.action-widget .monaco-list-row.action');
    await vscode.until(fixes, () => vscode.press('Escape', 'Control+.'));
    await shows(fixes.first(), 'full_name');
    await screenshot('fix');
    await vscode.press('Enter');
    await shows(editor, 'name: full_name');
    await isGone(editor.locator('.squiggly-error'));

    await vscode.until(vscode.editor('shop/context-engine.db.json'), () => vscode.press('F12'));
    await shows(vscode.editor('shop/context-engine.db.json'), '"full_name"');
  });

  it('pulls the schema', async () => {
    const { vscode } = shared;
    const file = join(vscode.folder, 'shop', 'context-engine.db.json');
    const shipped = await readFile(file, 'utf8');
    await rm(file);
    await vscode.openAt('shop/session.yml');
    await vscode.command('Context Engine: Pull Database Schema');
    await shows(vscode.notifications.filter({ hasText: 'Wrote context-engine.db.json' }), '5 tables, 1 view');
    await screenshot('pull');
    assert.equal(await readFile(file, 'utf8'), shipped);
    await vscode.command('Notifications: Clear All Notifications');
  });
};
