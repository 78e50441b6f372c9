// npm run build [-- --debug]: the executable and the VS Code client, in dist.
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { buildClient, buildDebugServer, buildServer } from './lib/build.mjs';
import { root } from './lib/paths.mjs';
import { main } from './lib/steps.mjs';
import { releaseExecutable } from './lib/targets.mjs';

await main(async () => {
  const { debug } = parseArgs({ options: { debug: { type: 'boolean' } } }).values;
  await Promise.all([buildClient({ debug }), debug ? buildDebugServer() : buildServer()]);
  console.log(`\n${relative(root, releaseExecutable())}`);
});
