// 10,000 edits and 1,000 evaluations in one server. Its last fifth must need no more than its second did.
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Driver } from '../lib/driver.mjs';
import { editsOf, writeSet } from '../lib/manifests.mjs';
import { expect, median, memoryOf } from '../lib/measure.mjs';

const [evaluations, editsPerEvaluation] = [1000, 10];

export async function soak({ scratch, ours, report }) {
  const web = createServer({ keepAliveTimeout: 0 }, (_, response) => response.end('{"plan": "business"}'));
  let connections = 0;
  web.on('connection', (socket) => {
    connections++;
    socket.on('close', () => connections--);
  });
  await once(web.listen(0, '127.0.0.1'), 'listening');

  const { folder, file, text } = await writeSet(join(scratch, 'soak'), { files: 10, accounts: 20 });
  await writeSources(folder, web.address().port);
  const server = new Driver(ours, folder, { DOTNET_GCHeapHardLimit: '0x40000000' });
  await server.initialize();
  await server.open(file, text);

  const changes = Object.values(editsOf(text).kinds).flat();
  const samples = [];
  for (let id = 0; id < evaluations; id++) {
    for (let edit = 0; edit < editsPerEvaluation; edit++)
      await server.change(file, changes[(id * editsPerEvaluation + edit) % changes.length].change);
    const evaluated = server.next('an evaluation', ({ method, params }) => method === 'contextEngine/evaluated' && params.id === id);
    const evaluation = { id, uri: server.uriOf(file), key: 'live.summary' };
    await server.request('workspace/executeCommand', { command: 'contextEngine.server.evaluate', arguments: [evaluation] });
    const { result } = (await evaluated).params;
    expect(result.value === 'Aiko is on business', `a value, not ${JSON.stringify(result.error ?? result.value)}`);
    samples.push({ memory: await memoryOf(server.process.pid), connections });
  }
  await server.stop();
  web.close();

  const fifth = (index, field) =>
    median(samples.slice((index * evaluations) / 5, ((index + 1) * evaluations) / 5).map((sample) => sample[field]));
  const row = (field) => ({ ours: fifth(4, field), against: 'early in the run', theirs: fifth(1, field) });
  report.add({ work: 'memory after 10,000 edits and 1,000 evaluations', ...row('memory'), unit: 'MiB', target: 1.1 });
  report.add({ work: 'connections then', ...row('connections'), unit: 'open', target: 1 });
}

async function writeSources(folder, port) {
  const profile = { memory: { user: 7 }, kvs: { url: 'memory:' }, connections: { main: { driver: 'sqlite', database: 'main.sql' } } };
  await writeFile(join(folder, 'context-engine.json'), JSON.stringify({ profiles: { soak: profile } }));
  await writeFile(
    join(folder, 'main.sql'),
    `CREATE TABLE accounts (id, full_name, email, team_id); INSERT INTO accounts VALUES (7, 'Aiko', 'a', 1);`,
  );
  await writeFile(
    join(folder, 'live.yml'),
    `billing:
  _load: { client: HTTP, url: "http://127.0.0.1:${port}/billing", map: { plan: plan } }
  plan:
summary: "\${part_0.account_0.name} is on \${live.billing.plan}"
`,
  );
}
