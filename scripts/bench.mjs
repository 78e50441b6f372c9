// npm run bench [-- OPTIONS]: builds the release executable and hands over to the benchmarks.
import { join } from 'node:path';
import { buildServer } from './lib/build.mjs';
import { installNodeModules } from './lib/node-modules.mjs';
import { root } from './lib/paths.mjs';
import { attempt } from './lib/process.mjs';
import { main } from './lib/steps.mjs';

await main(async () => {
  await Promise.all([installNodeModules(), buildServer()]);
  const { status } = await attempt(process.execPath, [join(root, 'tests', 'bench', 'run.mjs'), ...process.argv.slice(2)], { show: true });
  process.exitCode = status;
});
