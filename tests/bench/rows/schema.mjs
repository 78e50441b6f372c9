// Start-up and edits with a schema snapshot of 2,000 tables, against which every load is checked.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { editsOf, linesPerAccount, writeSet } from '../lib/manifests.mjs';
import { expect, interleaved } from '../lib/measure.mjs';
import { editing, opened } from './edits.mjs';
import { spawnToDiagnostics } from './start.mjs';

const tableCount = 2000;

export async function schema({ scratch, ours, peer, rounds, report }) {
  const small = await project(join(scratch, 'schema-start'), 100, true);
  const without = await project(join(scratch, 'schema-none'), 100, false);
  const [loaded, bare] = await interleaved({ rounds }, [() => spawnToDiagnostics(ours, small), () => spawnToDiagnostics(ours, without)]);
  report.add({
    work: 'spawn to first diagnostics, with a snapshot of 2,000 tables',
    ours: loaded,
    against: 'without the snapshot',
    theirs: bare,
    unit: 'ms',
    target: 1.15,
  });

  for (const lines of [5_000, 50_000]) {
    const set = await project(join(scratch, `schema-${lines}`), lines, true);
    const servers = [await opened(ours, set), await opened(peer, set)];
    const column = columnEdits(set.text);
    const kinds = { 'a placeholder': editsOf(set.text).kinds['a placeholder'], 'a column': column };
    for (const [kind, pair] of Object.entries(kinds)) {
      const measures = [editing(servers[0], set, kind, { pair }), editing(servers[1], set, kind, { pair, isPeer: true })];
      const [took, theirs] = await interleaved({ rounds: rounds * 2, warmUp: 4 }, measures);
      const work = `an edit with that snapshot, ${lines.toLocaleString('en-US')} lines: ${kind}`;
      report.add({ work, ours: took, against: 'the peer', theirs, unit: 'ms', target: 0.02 });
    }
    for (const server of servers) await server.stop();
  }
}

/** Misspells a column in the middle of the file, and corrects it. The diagnostic in between shows that the snapshot is in use. */
function columnEdits(text) {
  const lines = text.split('\n');
  const line = lines.findIndex((content, number) => number >= lines.length / 2 && content.endsWith('name: full_name'));
  expect(line > 0, 'a column to edit');
  const at = (character) => ({ line, character });
  const end = lines[line].length;
  return [
    { change: { range: { start: at(end), end: at(end) }, text: 'x' }, problems: 1 },
    { change: { range: { start: at(end), end: at(end + 1) }, text: '' }, problems: 0 },
  ];
}

async function project(folder, lines, hasSnapshot) {
  const set = await writeSet(folder, { accounts: lines / linesPerAccount });
  // Checks never connect, so the host does not have to exist.
  const configuration = { manifests: ['.'], profiles: { local: { connections: { main: 'postgres://db.invalid/shop' } } } };
  await writeFile(join(folder, 'context-engine.json'), JSON.stringify(configuration));
  if (hasSnapshot) await writeFile(join(folder, 'context-engine.db.json'), snapshot());
  return set;
}

/** The layout is that of `schema pull`. */
function snapshot() {
  const types = { bigint: 'integer', text: 'string', boolean: 'boolean', 'timestamp with time zone': 'datetime' };
  const columns = Object.entries({
    active: 'boolean',
    created_at: 'timestamp with time zone',
    description: 'text',
    email: 'text',
    external_id: 'text',
    full_name: 'text',
    id: 'bigint',
    locale: 'text',
    owner_id: 'bigint',
    status: 'text',
    team_id: 'bigint',
    updated_at: 'timestamp with time zone',
  }).map(([name, type]) => `            "${name}": { "type": "${type}", "valueType": "${types[type]}", "nullable": false }`);
  const table = (name) => `        "${name}": {
          "schema": "public",
          "columns": {
${columns.join(',\n')}
          },
          "indexes": [
            { "kind": "primary", "columns": ["id"] },
            { "kind": "index", "columns": ["team_id", "status"] }
          ]
        }`;
  const names = ['accounts', ...Array.from({ length: tableCount - 1 }, (_, number) => `table_${number}`)];
  return `{ "version": 1, "connections": { "main": { "driver": "postgres", "tables": {\n${names.map(table).join(',\n')}\n} } } }\n`;
}
