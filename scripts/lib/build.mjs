import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { dotnet, msbuild } from './dotnet.mjs';
import { installNodeModules, runScript } from './node-modules.mjs';
import { artifacts, dist, root } from './paths.mjs';
import { step } from './steps.mjs';
import { findTarget, thisPlatform } from './targets.mjs';

const project = join(root, 'server', 'ContextEngine.Cli');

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
    await msbuild('publish', project, '--runtime', target.runtime, '--output', output);
  });
}

/** Puts a server in the same place that builds in seconds and that a debugger can follow. It needs an installed .NET. */
export function buildDebugServer() {
  return step('Build the debug executable', async () => {
    const output = join(dist, 'server');
    await dotnet(['build', project, '--verbosity', 'quiet', '-consoleLoggerParameters:NoSummary']);
    await rm(output, { recursive: true, force: true });
    await cp(join(artifacts, 'bin', 'ContextEngine.Cli', 'debug'), output, { recursive: true });
  });
}

export async function buildClient({ debug = false } = {}) {
  await installNodeModules();
  await step('Bundle the VS Code client', () => runScript('client/build.mjs', debug ? ['--debug'] : []));
}
