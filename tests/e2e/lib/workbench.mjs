import assert from 'node:assert/strict';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { eventually, isGone, shows } from './wait.mjs';

/** A VS Code window, used as a person would. */
export class Workbench {
  #trusted = false;

  constructor(page, folder, dataFolder) {
    Object.assign(this, { page, folder, dataFolder });
    this.quickInput = page.locator('.quick-input-widget:visible');
    this.picks = this.quickInput.locator('.monaco-list-row');
    this.hover = page.locator('.monaco-editor .monaco-hover:visible');
    this.dialog = page.locator('.monaco-dialog-box');
    this.notifications = page.locator('.notification-toast');
    this.statusBar = page.locator('.part.statusbar');
    this.suggestions = page.locator('.suggest-widget.visible .monaco-list-row');
    this.problems = page.locator('.markers-panel .monaco-list-row');
    this.bottomPanel = page.locator('.part.panel');
    this.sideBar = page.locator('.part.sidebar');
  }

  async ready() {
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    return this;
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Pastes, in effect: no bracket closes by itself and nothing is indented. */
  insert(text) {
    return this.page.keyboard.insertText(text);
  }

  /** Searches with Quick Open until a row has the label: commands and files become known a while after the window shows. */
  async #quickOpen(query, label) {
    const row = this.picks.filter({ has: this.page.locator('.label-name').getByText(label, { exact: true }) }).first();
    await eventually(async () => {
      await this.press('Escape', 'F1');
      await this.quickInput.locator('input').fill(query, { timeout: 5000 });
      await row.click({ timeout: 5000 });
    });
  }

  command(name) {
    return this.#quickOpen(`>${name}`, name);
  }

  /** Chooses from the list that a command has opened. */
  async pick(label) {
    await this.page.locator('.quick-input-widget:visible input:not([aria-label^="Type the name of a command"])').fill(label);
    await this.picks
      .filter({ has: this.page.locator('.label-name').getByText(label, { exact: true }) })
      .first()
      .click();
  }

  async answer(title, text) {
    await shows(this.quickInput, title);
    await this.quickInput.locator('input').fill(text);
    await this.press('Enter');
  }

  editor(file) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${file}"]`).first();
  }

  /** Opens a file with the cursor at the `|` of a piece of its saved text. */
  async openAt(file, marked = '|') {
    const text = await readFile(join(this.folder, file), 'utf8');
    const start = text.indexOf(marked.replace('|', ''));
    assert.ok(start >= 0, `${file} does not hold ${marked}`);
    const lines = text.slice(0, start + marked.indexOf('|')).split('\n');
    const [line, column] = [lines.length, lines.at(-1).length + 1];
    await this.command('View: Focus First Editor Group');
    await this.#quickOpen(`${join(this.folder, file)}:${line}:${column}`, basename(file));
    await this.editor(file).and(this.page.locator('.focused')).waitFor();
    await shows(this.statusBar, `Ln ${line}, Col ${column}`);
    return this.editor(file);
  }

  /** Repeats a gesture until its effect shows. A request that an edit overtakes is dropped, and a person would ask again too. */
  until(effect, gesture) {
    return eventually(async () => {
      await gesture();
      await effect.first().waitFor({ timeout: 5000 });
    });
  }

  showHover() {
    return this.until(this.hover.locator('.rendered-markdown, .marker'), () => this.press('Escape', 'Control+K', 'Control+I'));
  }

  /** The inside of the webview that has a selector. */
  webview(selector) {
    return eventually(async () => {
      for (const frame of this.page.frames().slice(1)) {
        if ((await frame.locator(selector).count()) > 0) return frame;
      }
      throw new Error(`No webview has ${selector}.`);
    });
  }

  /** Closes every editor and view, and throws away what is not saved. */
  async reset() {
    await this.press('Escape');
    if (await this.bottomPanel.isVisible()) await this.bottomPanel.getByRole('button', { name: /^Hide Panel/ }).click();
    const tabs = this.page.locator('.tabs-container .tab');
    while ((await tabs.count()) > 0) {
      const left = await tabs.count();
      const dirty = this.page.locator('.tabs-container .tab.dirty');
      const isDirty = (await dirty.count()) > 0;
      await (isDirty ? dirty : tabs).first().click({ button: 'middle' });
      if (isDirty) await this.dialog.getByRole('button', { name: "Don't Save" }).click();
      await eventually(async () => assert.ok((await tabs.count()) < left));
    }
  }

  async hideSideBar() {
    if (await this.sideBar.isVisible()) await this.command('View: Toggle Primary Side Bar Visibility');
  }

  /** Replaces the workspace's settings. VS Code reads them a moment later. */
  async configure(settings) {
    await mkdir(join(this.folder, '.vscode'), { recursive: true });
    await writeFile(join(this.folder, '.vscode', 'settings.json'), JSON.stringify(settings));
  }

  async trust() {
    if (this.#trusted) return;
    this.#trusted = true;
    await shows(this.statusBar, 'Restricted Mode');
    await this.command('Workspaces: Manage Workspace Trust');
    await this.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await isGone(this.statusBar.getByText('Restricted Mode'));
    await this.page
      .locator('.monaco-modal-editor-block')
      .getByRole('button', { name: /^Close/ })
      .first()
      .click();
  }

  /** The extension's log in the window that was opened last. */
  async log() {
    const logs = join(this.dataFolder, 'logs');
    const files = (await readdir(logs, { recursive: true })).filter((file) => file.endsWith('Context Engine.log'));
    return readFile(join(logs, files.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1)), 'utf8');
  }

  clipboard() {
    return this.page.evaluate('navigator.clipboard.readText()');
  }
}
