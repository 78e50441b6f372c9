// npm run build: the release executable and the VS Code client, in dist.
import { relative } from 'node:path';
import { buildClient, buildServer } from './lib/build.mjs';
import { root } from './lib/paths.mjs';
import { main } from './lib/steps.mjs';
import { releaseExecutable } from './lib/targets.mjs';

await main(async () => {
  await Promise.all([buildClient(), buildServer()]);
  console.log(`\n${relative(root, releaseExecutable())}`);
});
