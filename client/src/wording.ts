// Phrases that more than one view uses, and the escapes that keep a workspace's text inert. Shared with the webviews.
import type { Source } from './protocol';

export function count(n: number, one: string, many = `${one}s`): string {
  return `${n.toLocaleString('en')} ${n === 1 ? one : many}`;
}

/** "Db → KVS" is loaded from a database and kept in the KVS. */
export function describeSource({ load, store, hasDefault }: Source): string {
  if (load === 'State') return 'alias';
  return [load, store].filter(Boolean).join(' → ') || (hasDefault ? 'default' : '');
}

const clientIcons = new Map([
  ['Db', 'database'],
  ['KVS', 'server'],
  ['HTTP', 'globe'],
  // In a tree, the icon 'file' would be replaced by one from the file icon theme.
  ['File', 'file-text'],
  ['Env', 'terminal'],
  ['InMemory', 'chip'],
  ['State', 'arrow-swap'],
]);

export const clientIcon = (client: string) => clientIcons.get(client) ?? 'plug';

export function sourceIcon({ load, store, hasDefault }: Source): string {
  const client = load ?? store;
  return client ? clientIcon(client) : hasDefault ? 'symbol-constant' : 'symbol-namespace';
}

/** Quick picks and the status bar draw `$(name)` as an icon. */
export const withoutIcons = (text: string) => text.replace(/\$\((?=[\w~-]+\))/g, '\\$(');

/** Notifications turn `[text](command:…)` into a link. */
export const withoutLinks = (text: string) => text.replaceAll('](', '] (');

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
