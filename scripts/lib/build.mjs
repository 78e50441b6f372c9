import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { msbuild } from './dotnet.mjs';
import { installNodeModules, runScript } from './node-modules.mjs';
import { artifacts, dist, root } from './paths.mjs';
import { step } from './steps.mjs';
import { findTarget, thisPlatform } from './targets.mjs';

/**
 * This platform's server is in dist/server, where the extension looks when it runs from the checkout.
 * @param {import('./targets.mjs').Target} target
 */
export function serverFolder(target) {
  return target.name === thisPlatform ? join(dist, 'server') : join(artifacts, 'server', target.name);
}

/** Publishes the self-contained executable. ContextEngine.Cli.csproj says how. */
export function buildServer(target = findTarget()) {
  return step(`Build the release executable for ${target.name}`, async () => {
    const output = serverFolder(target);
    await rm(output, { recursive: true, force: true });
    await msbuild('publish', join(root, 'server', 'ContextEngine.Cli'), '--runtime', target.runtime, '--output', output);
  });
}

export async function buildClient() {
  await installNodeModules();
  await step('Bundle the VS Code client', () => runScript('client/build.mjs'));
}
