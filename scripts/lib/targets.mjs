import { join } from 'node:path';
import { dist, packageJson } from './paths.mjs';
import { Failure } from './process.mjs';

/**
 * A platform that a .vsix is built for.
 * @typedef {object} Target
 * @property {string} name What VS Code calls it.
 * @property {string} runtime What .NET calls it.
 * @property {string} executable The server's file name.
 * @property {string[]} libraries The native libraries that it cannot run without.
 */

const linux = { executable: 'context-engine', libraries: ['libcoreclr.so', 'libhostfxr.so', 'libe_sqlite3.so'] };
const macOS = { executable: 'context-engine', libraries: ['libcoreclr.dylib', 'libhostfxr.dylib', 'libe_sqlite3.dylib'] };
const windows = { executable: 'context-engine.exe', libraries: ['coreclr.dll', 'hostfxr.dll', 'e_sqlite3.dll'] };

/** @type {Target[]} */
export const targets = [
  { name: 'linux-x64', runtime: 'linux-x64', ...linux },
  { name: 'linux-arm64', runtime: 'linux-arm64', ...linux },
  { name: 'alpine-x64', runtime: 'linux-musl-x64', ...linux },
  { name: 'win32-x64', runtime: 'win-x64', ...windows },
  { name: 'win32-arm64', runtime: 'win-arm64', ...windows },
  { name: 'darwin-x64', runtime: 'osx-x64', ...macOS },
  { name: 'darwin-arm64', runtime: 'osx-arm64', ...macOS },
];

export const thisPlatform = `${process.platform}-${process.arch}`;

export function findTarget(name = thisPlatform) {
  const target = targets.find((candidate) => candidate.name === name);
  if (!target) throw new Failure(`There is no target "${name}". The targets are ${targets.map((known) => known.name).join(', ')}.`);
  return target;
}

/** Where `npm run package` puts a target's extension. */
export function vsixPath(target = findTarget()) {
  return join(dist, `${packageJson.name}-${target.name}-${packageJson.version}.vsix`);
}

/** Where `npm run build` puts the release executable. */
export function releaseExecutable() {
  return join(dist, 'server', findTarget().executable);
}
