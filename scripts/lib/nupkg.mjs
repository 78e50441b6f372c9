import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { msbuild } from './dotnet.mjs';
import { dist, root } from './paths.mjs';
import { step } from './steps.mjs';

/** Packs the .NET tool and the libraries into dist, each with its symbols. */
export function packNuGet() {
  return step('Pack the .NET tool and the libraries', async () => {
    await mkdir(dist, { recursive: true });
    const old = (await readdir(dist)).filter((name) => name.endsWith('nupkg'));
    await Promise.all(old.map((name) => rm(join(dist, name))));
    await msbuild('pack', join(root, 'server', 'Packages.slnf'), '--output', dist);
  });
}
