import { type QuickPickItem, QuickPickItemKind, ThemeIcon, window } from 'vscode';
import type { Key, KeyReference } from './protocol';
import type { LanguageServer } from './server/languageServer';
import { count, describeSource, sourceIcon, escapeIcons } from './wording';

type Item = QuickPickItem & { key?: Key };

/** The key under the cursor, if the file is visible. On a placeholder, this is the key that it refers to. */
export async function keyAtCursor(server: LanguageServer, uri: string): Promise<Key | undefined> {
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((candidate) => candidate?.document.uri.toString() === uri);
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return server.request('keyAt', { uri, position: { line, character } });
}

/** A searchable list of the set's keys, with the one under the cursor first. */
export async function pickKey(server: LanguageServer, uri: string, title: string): Promise<KeyReference | undefined> {
  const [current, all] = await Promise.all([keyAtCursor(server, uri), server.request('keys', { uri })]);
  if (!all) return undefined;
  const itemsOf = (keys: Key[]): Item[] => {
    const others = keys.filter((key) => key.key !== current?.key).map(toItem);
    return current ? [separator('at the cursor'), toItem(current), separator('other keys'), ...others] : others;
  };

  const picker = window.createQuickPick<Item>();
  picker.title = title;
  picker.placeholder = `Search ${count(all.total, 'key')}`;
  picker.items = itemsOf(all.keys);
  // The server sends only part of a very large set, so it has to do the searching.
  if (all.total > all.keys.length) {
    picker.onDidChangeValue(async (query) => {
      const found = await server.request('keys', { uri, query });
      if (found && picker.value === query) picker.items = itemsOf(found.keys);
    });
  }
  const key = await new Promise<Key | undefined>((resolve) => {
    picker.onDidAccept(() => picker.selectedItems[0] && resolve(picker.selectedItems[0].key));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  });
  picker.dispose();
  return key && { uri: key.location.uri, key: key.key };
}

const separator = (label: string): Item => ({ label, kind: QuickPickItemKind.Separator });

function toItem(key: Key): Item {
  return {
    key,
    label: escapeIcons(key.key),
    description: escapeIcons([describeSource(key), key.description?.split('\n')[0]].filter(Boolean).join(' · ')),
    iconPath: new ThemeIcon(sourceIcon(key)),
  };
}
