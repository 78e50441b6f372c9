import { env, ProgressLocation, type QuickPickItem, type Uri, window, workspace } from 'vscode';
import { requireTrust } from '../evaluation/confirmation';
import type { ManifestSource, ManifestSources } from '../protocol';
import { runCommand } from '../server/commandLine';
import type { LanguageServer } from '../server/languageServer';
import { decode } from '../server/manifestText';
import { escapeIcons } from '../wording';
import { createConfiguration } from './configuration';

const MAX_SAMPLE_BYTES = 16 * 1024 * 1024;

/** Where the new manifest goes. */
export interface Destination {
  server: LanguageServer;
  extensionPath: string;
  folder: Uri;
  profile?: string;
}

/** What to generate a manifest from, and a name to suggest for it. `text` is a manifest that is already generated. */
export type Choice = { source: ManifestSource; name?: string; text?: string; warnings?: string };

type Step = QuickPickItem & { next: () => Choice | Thenable<Choice | undefined> };

/** Asks what to generate the manifest from. Returns undefined if the user cancels. */
export function chooseSource(to: Destination): Promise<Choice | undefined> {
  return choose('Select what to start from', [
    { label: 'Empty', next: () => ({ source: {} }) },
    { label: 'From a Table', description: 'a load of one row, or of a list from a join table', next: () => chooseTable(to) },
    { label: 'From a JSON Sample', description: 'a key for each field, without its value', next: () => chooseSample(to) },
    { label: 'From an API', description: 'a load of one endpoint of an OpenAPI document', next: () => chooseEndpoint(to) },
  ]);
}

async function choose(placeHolder: string, steps: Step[]): Promise<Choice | undefined> {
  return (await window.showQuickPick(steps, { title: 'New Manifest', placeHolder, matchOnDescription: true }))?.next();
}

const listSources = ({ server, folder, profile }: Destination, document?: string) =>
  server.request('manifestSources', { uri: folder.toString(), profile, document });

async function chooseTable(to: Destination): Promise<Choice | undefined> {
  const { tables = [], otherConnections = [] } = (await listSources(to)) ?? {};
  const steps: Step[] = [
    ...tables.map((each) => ({ label: escapeIcons(each.table), description: escapeIcons(each.connection), next: () => chooseRows(each) })),
    ...otherConnections.map((connection) => ({
      label: escapeIcons(`A table of ${connection}...`),
      description: 'connects to the database',
      next: () => readTable(to, connection),
    })),
  ];
  if (steps.length > 0) return choose('Select a table', steps);
  const message = 'No database is known here. Add a connection to context-engine.json, or put a SQLite script (.sql) in this folder.';
  void window
    .showInformationMessage(message, 'Open Configuration')
    .then((choice) => choice && createConfiguration(to.server, to.folder.toString(), to.profile));
  return undefined;
}

/** Asks which column selects the rows, if the table has no primary key or one of several columns. */
function chooseRows({ connection, table, columns, listBy }: ManifestSources['tables'][number]): ReturnType<Step['next']> {
  const choice = (by?: string) => ({ source: { connection, table, by }, name: table });
  const step = (label: string, by?: string) => ({ label: escapeIcons(label), next: () => choice(by) });
  if (columns)
    return choose(
      `${table} has no primary key. Select the column that finds a row`,
      columns.map((column) => step(column, column)),
    );
  if (!listBy) return choice();
  return choose(`Select what to load from ${table}`, [
    ...listBy.map((column) => step(`A list of the rows for one ${column}`, column)),
    step('One row, by its primary key'),
  ]);
}

/** Reads a table that no snapshot has from the database itself. */
async function readTable({ extensionPath, folder, profile }: Destination, connection: string): Promise<Choice | undefined> {
  if (!requireTrust('reading a table', 'read it')) return undefined;
  const table = (await window.showInputBox({ title: 'New Manifest', prompt: 'The name of the table or view.' }))?.trim();
  if (!table) return undefined;
  const args = ['scaffold', `--table=${table}`, `--connection=${connection}`, ...(profile ? [`--profile=${profile}`] : [])];
  const output = await window.withProgress({ location: ProgressLocation.Notification, title: 'Reading the table…' }, () =>
    runCommand(extensionPath, folder.fsPath, args),
  );
  return { source: {}, name: table, ...output };
}

function chooseSample({ folder }: Destination): Promise<Choice | undefined> {
  return choose('Select where the sample is', [
    { label: 'Clipboard', next: async () => ({ source: { sample: await env.clipboard.readText() } }) },
    {
      label: 'File...',
      next: async () => {
        const file = await chooseFile(folder, 'Select a JSON sample', { JSON: ['json'] });
        if (!file) return undefined;
        if ((await workspace.fs.stat(file)).size > MAX_SAMPLE_BYTES)
          throw new Error('The sample is over 16 MiB. Use a smaller part of it.');
        return { source: { sample: decode(await workspace.fs.readFile(file)) }, name: /([^/.]+)[^/]*$/.exec(file.path)?.[1] };
      },
    },
  ]);
}

async function chooseEndpoint(to: Destination, chosen?: { document: string; urlStart: string }): Promise<Choice | undefined> {
  const endpoints = (await listSources(to, chosen?.document))?.endpoints ?? [];
  const steps: Step[] = endpoints.map(({ urlStart, path, summary }) => ({
    label: escapeIcons(`GET ${path}`),
    description: escapeIcons([summary, urlStart].filter(Boolean).join(' · ')),
    next: () => ({ source: { urlStart, path, ...chosen }, name: path.split('/').findLast((segment) => /^[\w-]+$/.test(segment)) }),
  }));
  if (steps.length === 0 && chosen) throw new Error('The OpenAPI document has no GET operation.');
  if (steps.length === 0) return chooseDocument(to);
  return choose(
    'Select an endpoint',
    chosen ? steps : [...steps, { label: 'Another OpenAPI Document...', next: () => chooseDocument(to) }],
  );
}

async function chooseDocument(to: Destination): Promise<Choice | undefined> {
  const file = await chooseFile(to.folder, 'Select an OpenAPI document', { OpenAPI: ['json', 'yaml', 'yml'] });
  if (!file) return undefined;
  const urlStart = await window.showInputBox({
    title: 'New Manifest',
    prompt: 'The base URL of the API, or a placeholder that contains it.',
    placeHolder: 'https://api.example.com/v1',
    validateInput: (text) => (/^\s*(?:https?:\/\/|\$\{)\S+\s*$/.test(text) ? undefined : 'Start with https://, http:// or ${.'),
  });
  return urlStart ? chooseEndpoint(to, { document: file.toString(), urlStart: urlStart.trim() }) : undefined;
}

async function chooseFile(defaultUri: Uri, title: string, filters: Record<string, string[]>): Promise<Uri | undefined> {
  return (await window.showOpenDialog({ title, defaultUri, filters }))?.[0];
}
