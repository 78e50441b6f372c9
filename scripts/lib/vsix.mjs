import { cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { serverFolder } from './build.mjs';
import { runScript } from './node-modules.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { artifacts, packageJson, root } from './paths.mjs';
import { extensionPage } from './readme.mjs';
import { step } from './steps.mjs';
import { findTarget, vsixPath } from './targets.mjs';
import { checkVsix } from './vsix-check.mjs';

const vsce = 'node_modules/@vscode/vsce/vsce';

/** Packs the client and a target's server, which are already built, and checks the result. */
export function packVsix(target = findTarget()) {
  return step(`Pack and check the extension for ${target.name}`, async () => {
    const cwd = await stage(target);
    const options = ['--target', target.name, '--out', vsixPath(target), '--no-dependencies'];
    if (!packageJson.repository) options.push('--allow-missing-repository', '--no-rewrite-relative-links');
    await runScript(vsce, ['package', ...options], { cwd });
    await rm(cwd, { recursive: true });
    return checkVsix(vsixPath(target), target);
  });
}

/**
 * Copies what .vscodeignore lets through to a folder of its own, so that another platform's server can take the place of this one's.
 * @param {import('./targets.mjs').Target} target
 */
async function stage(target) {
  const folder = join(artifacts, 'vsix', target.name);
  await rm(folder, { recursive: true, force: true });

  const files = (await runScript(vsce, ['ls', '--no-dependencies'])).trim().split(/\r?\n/);
  for (const file of [...files, '.vscodeignore'].filter((name) => !name.startsWith('dist/server/'))) {
    await cp(join(root, file), join(folder, file));
  }
  await cp(serverFolder(target), join(folder, 'dist', 'server'), { recursive: true });
  await writeFile(join(folder, 'ThirdPartyNotices.txt'), await thirdPartyNotices(serverFolder(target)));
  await writeFile(join(folder, 'README.md'), await extensionPage());
  return folder;
}
