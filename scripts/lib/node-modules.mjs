import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './paths.mjs';
import { npm, run } from './process.mjs';
import { step } from './steps.mjs';

/** Installs the npm packages, unless those of this lock file are there already. */
export async function installNodeModules() {
  const stamp = join(root, 'node_modules', '.installed-lock');
  const lock = createHash('sha256')
    .update(await readFile(join(root, 'package-lock.json')))
    .digest('hex');
  if (lock === (await readFile(stamp, 'utf8').catch(() => undefined))) return;

  await step('Install the npm packages', () => npm(['ci', '--include=dev', '--ignore-scripts']));
  await writeFile(stamp, lock);
}

/**
 * Runs a Node script of the checkout, or of one of its npm packages.
 * @param {string} script Its path from the repository's root.
 * @param {string[]} [args]
 * @param {import('./process.mjs').RunOptions} [options]
 */
export function runScript(script, args = [], options = {}) {
  return run(process.execPath, [join(root, script), ...args], options);
}
