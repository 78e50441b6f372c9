// What 10,000 linked code files cost someone who edits a manifest.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { editsOf, linesPerAccount, writeSet } from '../lib/manifests.mjs';
import { expect, interleaved, timed } from '../lib/measure.mjs';
import { editing, opened } from './edits.mjs';

const [folders, filesPerFolder] = [200, 50];

export async function code({ scratch, ours, rounds, report }) {
  const size = { accounts: 100 / linesPerAccount };
  const sets = [await writeSet(join(scratch, 'with-code'), size), await writeSet(join(scratch, 'without-code'), size)];
  await writeFile(join(sets[0].folder, 'context-engine.json'), '{ "code": ["src"] }');
  await writeFile(join(sets[1].folder, 'context-engine.json'), '{}');
  await writeCode(join(sets[0].folder, 'src'));

  const starting = (set) => async () => {
    let server;
    const took = await timed(async () => (server = await opened(ours, set)));
    await server.stop();
    return took;
  };
  const row = { against: 'no code', unit: 'ms', target: 1.1 };
  const [linked, alone] = await interleaved({ rounds }, sets.map(starting));
  report.add({ ...row, work: 'spawn to first diagnostics, with 10,000 code files', ours: linked, theirs: alone });

  const servers = [await opened(ours, sets[0]), await opened(ours, sets[1])];
  for (const server of servers) await server.request('contextEngine/idle');
  const { kinds, inPlaceholder: position } = editsOf(sets[0].text);
  const references = await servers[0].request('textDocument/references', {
    textDocument: { uri: servers[0].uriOf(sets[0].file) },
    position: { ...position, character: sets[0].text.split('\n')[position.line].indexOf('part_0') },
  });
  expect(references.filter(({ uri }) => uri.endsWith('.cs')).length === (folders * filesPerFolder) / 10, 'a reference in every tenth file');

  for (const kind of Object.keys(kinds)) {
    const measures = servers.map((server, index) => editing(server, sets[index], kind));
    const [took, theirs] = await interleaved({ rounds: rounds * 20, warmUp: 20 }, measures);
    report.add({ ...row, work: `an edit, with 10,000 code files: ${kind}`, ours: took, theirs });
  }
  for (const server of servers) await server.stop();
}

/** Every file names `state`, so none is ruled out without being read in full, and every tenth uses a key. */
async function writeCode(root) {
  const method = (number) =>
    `    // Totals the order.\n    public string Total${number}(Order order) => $"{order.Count * ${number}} items";\n\n`;
  const methods = Array.from({ length: 30 }, (_, number) => method(number)).join('');
  const use = '    public Task Name() => state.GetAsync<string>("part_0.account_0.name");\n';
  for (let folder = 0; folder < folders; folder++) {
    await mkdir(join(root, `area${folder}`), { recursive: true });
    const write = (_, file) =>
      writeFile(
        join(root, `area${folder}`, `Handler${file}.cs`),
        `class Handler${file}(State state)\n{\n${methods}${file % 10 ? '' : use}}\n`,
      );
    await Promise.all(Array.from({ length: filesPerFolder }, write));
  }
}
