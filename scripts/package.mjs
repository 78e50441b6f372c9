// npm run package [-- --target NAME|all]: the extension, the .NET tool and the libraries, in dist.
import { readdir, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { buildClient, buildServer } from './lib/build.mjs';
import { packNuGet } from './lib/nupkg.mjs';
import { dist, root } from './lib/paths.mjs';
import { main } from './lib/steps.mjs';
import { findTarget, targets, thisPlatform, vsixPath } from './lib/targets.mjs';
import { packVsix } from './lib/vsix.mjs';

await main(async () => {
  const { values } = parseArgs({ options: { target: { type: 'string', multiple: true, default: [thisPlatform] } } });
  const chosen = values.target.includes('all') ? targets : values.target.map((name) => findTarget(name));

  await buildClient();
  for (const target of chosen) {
    await buildServer(target);
    await packVsix(target);
  }
  await packNuGet();

  console.log();
  const made = [...chosen.map((target) => basename(vsixPath(target))), ...(await readdir(dist)).filter((name) => name.endsWith('.nupkg'))];
  for (const path of made.map((name) => join(dist, name))) {
    console.log(`${((await stat(path)).size / 2 ** 20).toFixed(1).padStart(5)} MiB  ${relative(root, path)}`);
  }
});
