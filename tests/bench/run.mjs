// npm run bench [-- PART... --rounds N --exe PATH]: docs/performance.md has the method. It exits with 1 if a target is missed.
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Failure, npm } from '../../scripts/lib/process.mjs';
import { main, step } from '../../scripts/lib/steps.mjs';
import { releaseExecutable } from '../../scripts/lib/targets.mjs';
import { Report } from './lib/report.mjs';
import { check } from './rows/check.mjs';
import { code } from './rows/code.mjs';
import { edits, sets } from './rows/edits.mjs';
import { engine, traffic } from './rows/engine.mjs';
import { schema } from './rows/schema.mjs';
import { soak } from './rows/soak.mjs';
import { start } from './rows/start.mjs';
import { stored } from './rows/stored.mjs';
import { tests } from './rows/tests.mjs';

const parts = { start, edits, sets, schema, code, check, stored, tests, soak, engine, traffic };
const peerFolder = join(import.meta.dirname, 'peer');

await main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { rounds: { type: 'string', default: '9' }, exe: { type: 'string' } },
  });
  const wanted = positionals.length > 0 ? positionals : Object.keys(parts);
  const unknown = wanted.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Failure(`There is no part "${unknown}". The parts are ${Object.keys(parts).join(', ')}.`);
  if (!/^[1-9]\d*$/.test(values.rounds)) throw new Failure('--rounds needs a whole number above 0.');

  console.log(
    `${availableParallelism()} × ${cpus()[0]?.model}, ${process.platform}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`,
  );
  if (wanted.includes('start') || wanted.includes('edits') || wanted.includes('schema'))
    await step('Install the peer', () => npm(['ci', '--ignore-scripts'], { cwd: peerFolder }));

  const scratch = await mkdtemp(join(tmpdir(), 'context-engine-bench-'));
  process.env.CONTEXT_ENGINE_CACHE = join(scratch, 'cache');
  const bench = {
    scratch,
    ours: [resolve(values.exe ?? releaseExecutable()), 'lsp', '--stdio'],
    peer: [process.execPath, join(peerFolder, 'node_modules', 'yaml-language-server', 'bin', 'yaml-language-server'), '--stdio'],
    peerPauseMs: 200,
    rounds: Number(values.rounds),
    report: new Report(),
  };
  try {
    for (const name of wanted) await step(`Measure: ${name}`, () => parts[name](bench));
    if (bench.report.missed.length > 0) process.exitCode = 1;
  } finally {
    console.log(`\n${bench.report}`);
    await rm(scratch, { recursive: true, force: true });
  }
});

// A server that a failed measurement left behind ends with its input.
process.exit();
