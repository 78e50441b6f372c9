// `migrate` and `audit` on 200,000 records in Redis, against a tenth of the records.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { attempt, run } from '../../../scripts/lib/process.mjs';
import { expect, interleaved, peakMemory, timed } from '../lib/measure.mjs';

const many = 200_000;
const fill = `for id = 1, ARGV[1] do redis.call('SET', 'cart:' .. id, '{"note":"A gift","count":' .. id .. '}', 'EX', 9000) end`;

export async function stored({ scratch, ours: [executable], rounds, report }) {
  const folder = join(scratch, 'stored');
  const port = await freePort();
  await writeSets(folder, port);
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--dir', folder, '--save', ''], { stdio: 'ignore' });
  const redis = async (...command) => (await attempt('redis-cli', ['-p', port, ...command])).stdout.trim();
  try {
    for (let tries = 0; (await redis('ping')) !== 'PONG'; tries++) {
      expect(tries < 100 && server.exitCode === null, 'redis-server to start');
      await setTimeout(100);
    }
    const backup = join(folder, 'backup.jsonl');
    const unlimited = ['--rate', '1000000000'];
    const commands = [
      ['`migrate --write`', 2, ['migrate', join(folder, 'old'), join(folder, 'new'), '--write', '--backup', backup, ...unlimited]],
      ['`audit`', 1, ['audit', '-m', join(folder, 'old'), ...unlimited]],
    ];
    for (const [name, keysPerRecord, args] of commands) {
      const withRecords = (count, measure) => async () => {
        await rm(backup, { force: true });
        await redis('flushall');
        await redis('eval', fill, '0', String(count));
        const result = await measure();
        expect(Number(await redis('dbsize')) === count * keysPerRecord, `${name} to leave ${count * keysPerRecord} keys`);
        return result;
      };
      const both = (measure) => [withRecords(many, measure), withRecords(many / 10, measure)];
      const [took, tenth] = await interleaved(
        { rounds: Math.min(rounds, 3), warmUp: 0 },
        both(() => timed(() => run(executable, args))),
      );
      const [memory, tenthMemory] = await interleaved(
        { rounds: 1, warmUp: 0 },
        both(() => peakMemory(executable, args)),
      );
      const against = 'a tenth of the records';
      report.add({ work: `${name}, 200,000 records in Redis`, ours: took, against, theirs: tenth, unit: 'ms', target: 12 });
      report.add({ work: 'its peak memory', ours: memory, against, theirs: tenthMemory, unit: 'MiB', target: 1.25 });
    }
  } finally {
    server.kill();
  }
}

async function writeSets(folder, port) {
  for (const [side, prefix] of Object.entries({ old: 'cart', new: 'basket' })) {
    await mkdir(join(folder, side), { recursive: true });
    const cart = `cart: { _store: { client: KVS, key: "${prefix}:\${id}", ttl: 9000 }, note: , count: { _state: { type: integer } } }`;
    await writeFile(join(folder, side, 'app.yml'), `id: { _load: { client: InMemory, key: id } }\n${cart}\n`);
  }
  await writeFile(
    join(folder, 'context-engine.json'),
    JSON.stringify({ profiles: { bench: { kvs: { url: `redis://127.0.0.1:${port}` } } } }),
  );
}

async function freePort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (listener.address());
  await once(listener.close(), 'close');
  return String(port);
}
