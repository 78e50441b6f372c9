import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { msbuild } from './dotnet.mjs';
import { artifacts, dist, root } from './paths.mjs';
import { standaloneReadme } from './readme.mjs';
import { step } from './steps.mjs';

/** Packs the .NET tool and the libraries into dist, each with its symbols. */
export function packNuGet() {
  return step('Pack the .NET tool and the libraries', async () => {
    const readme = join(artifacts, 'README.md');
    await Promise.all([artifacts, dist].map((folder) => mkdir(folder, { recursive: true })));
    await writeFile(readme, await standaloneReadme());

    const old = (await readdir(dist)).filter((name) => name.endsWith('nupkg'));
    await Promise.all(old.map((name) => rm(join(dist, name))));
    await msbuild('pack', join(root, 'server', 'Packages.slnf'), '--output', dist, `-property:PackageReadmePath=${readme}`);
  });
}
