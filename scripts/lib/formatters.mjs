import { dotnet } from './dotnet.mjs';
import { runScript } from './node-modules.mjs';

/** @param {'--check' | '--write'} mode */
export function prettier(mode) {
  return runScript('node_modules/prettier/bin/prettier.cjs', [mode, '.', '--log-level', 'warn']);
}

/** @param {'check' | 'format'} mode */
export async function csharpier(mode) {
  await dotnet(['tool', 'restore']);
  await dotnet(['csharpier', mode, '.']);
}
