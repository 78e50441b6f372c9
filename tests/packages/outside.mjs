// What a user has: a folder far from the checkout, a copy of the examples, and our packages.
import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { root } from '../../scripts/lib/paths.mjs';
import { attempt } from '../../scripts/lib/process.mjs';
import { findTarget, vsixPath } from '../../scripts/lib/targets.mjs';
import { readZip } from '../../scripts/lib/zip.mjs';

/** Makes the folder, which goes when the file's tests end. Its name has a space, as many home folders do. */
export async function outsideFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'context engine-'));
  after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  await cp(join(root, 'manifests-examples'), join(folder, 'manifests-examples'), { recursive: true });
  return folder;
}

/**
 * Unpacks this platform's .vsix, and gives its server with an environment that leads to no .NET.
 * @param {string} folder
 */
export async function unpackServer(folder) {
  for (const [name, { bytes, mode }] of await readZip(vsixPath())) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), bytes, { mode: mode & 0o777 });
  }

  const executable = join(folder, 'extension', 'dist', 'server', findTarget().executable);
  const env = { PATH: '', DOTNET_ROOT: folder, CONTEXT_ENGINE_PROFILE: undefined };
  /**
   * @param {string} cwd
   * @param {string[]} args
   */
  const command = (cwd, ...args) => attempt(executable, args, { cwd, env, minutes: 1 });
  return { executable, env, command };
}
