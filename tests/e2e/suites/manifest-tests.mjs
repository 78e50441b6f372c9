import assert from 'node:assert/strict';
import { cp, mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, it } from 'node:test';
import { artifacts } from '../../../scripts/lib/paths.mjs';
import { evaluateAt } from '../lib/views.mjs';
import { eventually, shows } from '../lib/wait.mjs';

const manifest = 'tested/blog.yml';
const testFile = 'tested/tests/blog.test.yml';

export default (shared) => {
  // The other suites count the workspace's sets, so this one is there only meanwhile.
  before(() => cp(shared.fixture('tested'), join(shared.vscode.folder, 'tested'), { recursive: true }));
  after(async () => {
    await shared.vscode.command('Test: Clear All Results');
    await shared.vscode.reset();
    await rm(join(shared.vscode.folder, 'tested'), { recursive: true });
  });

  async function screenshot(name) {
    await mkdir(join(artifacts, 'e2e'), { recursive: true });
    await shared.vscode.page.screenshot({ path: join(artifacts, 'e2e', `manifest-tests-${name}.png`) });
  }

  it('saves an evaluation as a test, runs it, and shows the failure after an edit of the manifest', async () => {
    const { vscode } = shared;
    await shows(await vscode.openAt(manifest, '|byline:'), '2 references');
    const panel = await evaluateAt(vscode, manifest, '|byline:');
    await shows(panel.value, 'Written by Noor');
    await panel.button('Save as Test').click();
    const editor = vscode.editor(testFile);
    await shows(editor, 'value: Written by Noor');
    await eventually(async () => assert.match(await readFile(join(vscode.folder, testFile), 'utf8'), /api_token: stand-in-1/));

    await editor.locator('.testing-run-glyph').first().click();
    await editor.locator('.testing-run-glyph.codicon-testing-passed-icon').waitFor();
    await screenshot('passed');

    await vscode.command('Test: Run All Tests with Coverage');
    const covered = await vscode.openAt(manifest, 'Written| by');
    await covered.locator('.coverage-deco-gutter.coverage-deco-hit').first().waitFor();
    await covered.locator('.coverage-deco-gutter.coverage-deco-miss').first().waitFor();
    await screenshot('coverage');

    await vscode.insert(' only');
    await vscode.openAt(testFile, '|steps:');
    await vscode.command('Test: Run Test at Cursor');
    await editor.locator('.testing-run-glyph.codicon-testing-failed-icon').waitFor();
    const diff = vscode.page.locator('.test-output-peek .monaco-diff-editor');
    await vscode.until(diff, () => vscode.command('Test: Peek Output'));
    await shows(diff, 'Written only by Noor');
    await screenshot('failed');
  });
};
