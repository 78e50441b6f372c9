// The engine's rows, which a .NET program measures.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dotnet, msbuild } from '../../../scripts/lib/dotnet.mjs';
import { artifacts } from '../../../scripts/lib/paths.mjs';

const project = 'ContextEngine.Benchmarks';

async function run(args, options) {
  await msbuild('build', join(import.meta.dirname, '..', project));
  await dotnet([join(artifacts, 'bin', project, 'release', `${project}.dll`), ...args], options);
}

/** Prints its own table, with FusionCache and HybridCache beside us, and fails if a target is missed. */
export async function traffic({ rounds }) {
  await run(['--rounds', String(rounds), 'traffic'], { show: true });
}

export async function engine({ scratch, rounds, report }) {
  const results = join(scratch, 'engine.json');
  await run(['--json', results, '--rounds', String(rounds)]);

  for (const { work, against, nanoseconds, baselineNanoseconds, allocatedBytes, ratio, lowestRatio, highestRatio, target } of JSON.parse(
    await readFile(results, 'utf8'),
  )) {
    const [scale, unit] = nanoseconds < 10_000 ? [1, 'ns'] : [1000, 'µs'];
    const times = { ours: nanoseconds / scale, theirs: baselineNanoseconds / scale, unit };
    report.add({
      work: `${work} (allocates ${allocatedBytes} B, ratios ${lowestRatio.toFixed(2)} to ${highestRatio.toFixed(2)})`,
      against,
      ...times,
      ratio,
      target: target ?? undefined,
    });
  }
}
