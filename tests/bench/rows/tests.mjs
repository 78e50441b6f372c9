// `test` on the multi-tenant example, with its SQLite scripts.
import { cp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { example } from '../../../scripts/lib/paths.mjs';
import { run } from '../../../scripts/lib/process.mjs';
import { interleaved, timed } from '../lib/measure.mjs';

const test = (_, number) => `  - name: test ${number}
    steps:
      - { get: session.user.name, value: Marta Silva, calls: { Db: 2 } }
      - reset
      - { get: session.user.name, value: Marta Silva, calls: { Db: 0 } }
`;

export async function tests({ scratch, ours: [program], rounds, report }) {
  const measures = [];
  for (const length of [1000, 1]) {
    const file = join(scratch, `tests-${length}`, 'many.test.yml');
    await cp(example, join(file, '..'), { recursive: true });
    await writeFile(file, `tests:\n${Array.from({ length }, test).join('')}`);
    // A failing test fails the command, and so the benchmark.
    measures.push(() => timed(() => run(program, ['test', file])));
  }
  const [ours, theirs] = await interleaved({ rounds }, measures);
  report.add({ work: '`test`, 1,000 tests with two queries each', ours, against: 'one test', theirs, unit: 'ms', target: 10 });
}
