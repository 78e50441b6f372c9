import { homedir } from 'node:os';
import { join } from 'node:path';
import { Failure, findProgram, run } from './process.mjs';

export function findDotnet() {
  const program = findProgram('dotnet', [process.env.DOTNET_ROOT ?? join(homedir(), '.dotnet')]);
  if (!program)
    throw new Failure('Building needs the .NET 10 SDK. Install it from https://dotnet.microsoft.com/download and run this again.');
  return program;
}

/**
 * @param {string[]} args
 * @param {import('./process.mjs').RunOptions} [options]
 */
export function dotnet(args, options = {}) {
  return run(findDotnet(), args, { ...options, env: { DOTNET_NOLOGO: '1', ...options.env } });
}

/**
 * Builds, publishes or packs. Every script uses the one configuration, so each reuses what another has compiled.
 * @param {'build' | 'publish' | 'pack'} verb
 * @param {string} project
 * @param {string[]} args
 */
export function msbuild(verb, project, ...args) {
  return dotnet([verb, project, '--configuration', 'Release', '--verbosity', 'quiet', '-consoleLoggerParameters:NoSummary', ...args]);
}

/** The folder where NuGet keeps the packages that it has restored. */
export async function nuGetCache() {
  return (await dotnet(['nuget', 'locals', 'global-packages', '--list'])).replace(/^[^:]*:/, '').trim();
}
