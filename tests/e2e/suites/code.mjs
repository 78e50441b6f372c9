import { cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, it } from 'node:test';
import { isGone, shows } from '../lib/wait.mjs';

const manifest = 'linked/visit.yml';
const code = 'linked/app/Guests.cs';
const script = 'linked/app/page.ts';

export default (shared) => {
  // The other suites count the workspace's sets, so this one is there only meanwhile.
  before(async () => {
    await cp(shared.fixture('linked'), join(shared.vscode.folder, 'linked'), { recursive: true });
    await writeFile(
      join(shared.vscode.folder, script),
      "declare const state: Map<string, string>;\nexport const guest = state.get('visit.guest.name');\n",
    );
  });
  after(async () => {
    await shared.vscode.reset();
    await rm(join(shared.vscode.folder, 'linked'), { recursive: true });
  });

  async function rename(marked, name) {
    const { vscode } = shared;
    const editor = await vscode.openAt(manifest, marked);
    await shows(editor, '2 references');
    const box = vscode.page.locator('.rename-box input:visible');
    await vscode.until(box, () => vscode.press('F2'));
    await box.fill(name);
    await vscode.press('Enter');
  }

  it('renames a key from its manifest, and the C# changes', async () => {
    const { vscode } = shared;
    await rename('  |name:\n', 'title');
    await shows(vscode.editor(manifest), '{ title: GUEST_NAME }');
    const editor = await vscode.openAt(code, '|"visit.guest');
    await shows(editor, '"visit.guest.title"');
    await isGone(editor.locator('.squiggly-error'));
  });

  it('asks before a rename strands stored data', async () => {
    const { vscode } = shared;
    await rename('  |note:', 'memo');
    await shows(vscode.dialog, "stay stored under 'note'");
    await vscode.dialog.getByRole('button', { name: 'Cancel' }).click();
    await rename('  |note:', 'text');
    await shows(vscode.dialog, "stay stored under 'note'");
    await vscode.dialog.getByRole('button', { name: 'Rename' }).click();
    await shows(vscode.editor(manifest), 'text:');
    await shows(await vscode.openAt(code, '|"visit.guest'), '"visit.cart.text"');
  });

  it("checks and completes a key in code, beside the language's own extension", async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt(script, "visit.guest.name|'");
    await vscode.insert('e');
    await editor.locator('.squiggly-error').waitFor();
    await vscode.press(...Array(6).fill('Backspace'), '.');
    await shows(vscode.suggestions.first(), /^name/);
    await vscode.press('Enter', 'ArrowLeft');
    await isGone(editor.locator('.squiggly-error'));
    await vscode.showHover();
    await shows(vscode.hover, 'What the guest is called.');

    // PHP's extension is used, because TypeScript's does not start in this window.
    await writeFile(join(vscode.folder, 'linked/app/page.php'), "<?php\necho strlen($state->get('visit.guest.name'));\n");
    await vscode.openAt('linked/app/page.php', 'str|len');
    await vscode.until(vscode.hover.filter({ hasText: 'Get string length' }), () => vscode.press('Escape', 'Control+K', 'Control+I'));
  });
};
