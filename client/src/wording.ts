// Text that several views use, and escaping of untrusted workspace text. Shared with the webviews.
import type { Source } from './protocol';

export function count(n: number, one: string, many = `${one}s`): string {
  return `${n.toLocaleString('en')} ${n === 1 ? one : many}`;
}

/** Describes a key's load and store: "Db → KVS" means loaded from a database and stored in the KVS. */
export function describeSource({ load, store, hasDefault, computed }: Source): string {
  if (load === 'State') return 'alias';
  if (computed && !store) return 'computed';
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
  if (client) return clientIcon(client);
  return hasDefault ? 'symbol-constant' : 'symbol-namespace';
}

/** Escapes `$(name)`, which quick picks and the status bar would draw as an icon. */
export const escapeIcons = (text: string) => text.replace(/\$\((?=[\w~-]+\))/g, '\\$(');

/** Escapes `[text](command:…)`, which notifications would turn into a link. */
export const withoutLinks = (text: string) => text.replaceAll('](', '] (');

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
