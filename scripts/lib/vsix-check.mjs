// Checks what can be checked of a .vsix without running it, which for other platforms is all that can be done.
import { stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { glibcNeededBy, isSigned, platformOf } from './native-binary.mjs';
import { Failure } from './process.mjs';
import { readZip } from './zip.mjs';

const limitMiB = 40;
/** VS Code runs on glibc 2.28. Below SQLite's version, SqliteLibrary.cs uses the system's library, and names that version. */
const glibc = { oldest: 28, sqlite: 34 };
const server = 'extension/dist/server';

/**
 * @typedef {Awaited<ReturnType<typeof readZip>>} Files
 * @typedef {import('./targets.mjs').Target} Target
 */

/**
 * @param {string} path
 * @param {Target} target
 * @returns {Promise<number>} Its size in MiB.
 */
export async function checkVsix(path, target) {
  const size = (await stat(path)).size / 2 ** 20;
  const problems = vsixProblems(await readZip(path), target);
  if (size >= limitMiB) problems.push(`It is ${size.toFixed(1)} MiB, and must stay under ${limitMiB}.`);
  if (problems.length > 0) throw new Failure([`${path} is not fit to ship:`, ...problems].join('\n  '));
  return size;
}

/**
 * @param {Files} files
 * @param {Target} target
 */
export function vsixProblems(files, target) {
  const text = (/** @type {string} */ name) => files.get(name)?.bytes.toString('utf8') ?? '';
  const needed = [
    ...['readme.md', 'changelog.md', 'LICENSE.txt', 'ThirdPartyNotices.txt'].map((name) => `extension/${name}`),
    ...filesNamedBy(JSON.parse(text('extension/package.json'))).map((name) => posix.join('extension', name)),
    ...[target.executable, ...target.libraries].map((name) => `${server}/${name}`),
  ];
  const problems = [
    ...needed.filter((name) => !files.has(name)).map((name) => `${name} is missing.`),
    ...[...files.keys()]
      .filter((name) => /\.(ts|cs|map|pdb)$|\/node_modules\/|\/\.env$/.test(name))
      .map((name) => `${name} does not belong.`),
    ...nativeProblems(files, target),
    ...glibcProblems(files),
  ];

  if (!text('extension.vsixmanifest').includes(`TargetPlatform="${target.name}"`)) problems.push(`It is not marked as ${target.name}.`);
  const { runtimeOptions } = JSON.parse(text(`${server}/context-engine.runtimeconfig.json`) || '{}');
  if (!runtimeOptions?.includedFrameworks) problems.push('The server needs an installed .NET.');
  if (!runtimeOptions?.configProperties?.['System.Globalization.Invariant']) problems.push('The server needs ICU.');
  return problems;
}

/**
 * @param {Files} files
 * @param {Target} target
 */
function* nativeProblems(files, target) {
  for (const name of [target.executable, ...target.libraries]) {
    const bytes = files.get(`${server}/${name}`)?.bytes;
    if (!bytes) continue;
    if (platformOf(bytes) !== target.name) yield `${name} is for ${platformOf(bytes) ?? 'an unknown platform'}.`;
    else if (target.name === 'darwin-arm64' && !isSigned(bytes)) yield `${name} has no code signature.`;
  }

  const executable = files.get(`${server}/${target.executable}`);
  if (executable && !target.name.startsWith('win32') && (executable.mode & 0o100) === 0) {
    yield `${target.executable} is not executable. Windows cannot set that bit: pack this target on Linux or macOS.`;
  }
}

/** @param {Files} files */
export function* glibcProblems(files) {
  for (const [name, { bytes }] of files) {
    if (!platformOf(bytes)?.startsWith('linux')) continue;
    const needed = glibcNeededBy(bytes);
    const allowed = name.endsWith('/libe_sqlite3.so') ? glibc.sqlite : glibc.oldest;
    if (needed > allowed) yield `${posix.basename(name)} needs glibc 2.${needed}, but must run on 2.${allowed}.`;
  }
}

/**
 * The files that the extension's manifest points to: its entry, icons, schemas and walkthrough pages.
 * @param {any} manifest
 * @returns {string[]}
 */
function filesNamedBy({ main, icon, contributes }) {
  const paths = JSON.stringify(contributes ?? {}).match(/(?<=")(?:\.\/)?(?:client|dist|schemas)\/[\w./-]+(?=")/g) ?? [];
  return [...new Set([main, icon, ...paths])];
}
