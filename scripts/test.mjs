// npm test [-- PART...]: installs, builds, lints and tests.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildClient, buildServer } from './lib/build.mjs';
import { installCodeServer } from './lib/code-server-install.mjs';
import { msbuild } from './lib/dotnet.mjs';
import { csharpier, prettier } from './lib/formatters.mjs';
import { installNodeModules, runScript } from './lib/node-modules.mjs';
import { packNuGet } from './lib/nupkg.mjs';
import { root, solution } from './lib/paths.mjs';
import { Failure } from './lib/process.mjs';
import { main, step } from './lib/steps.mjs';
import { installSystemPackages } from './lib/system-packages.mjs';
import { Tally } from './lib/tally.mjs';
import { nodeTestFolders, runNodeTests, runXunit, xunitProjects } from './lib/test-runners.mjs';
import { packVsix } from './lib/vsix.mjs';

const tally = new Tally({ skipsFail: process.env.CI === 'true' });
const projects = new Map(xunitProjects().map((project) => [project.split('.').at(-2)?.toLowerCase() ?? project, project]));
const folders = nodeTestFolders();
const parts = ['lint', ...projects.keys(), ...folders];

await main(async () => {
  const asked = parseArgs({ allowPositionals: true }).positionals.map((name) => name.toLowerCase());
  const unknown = asked.find((name) => !parts.includes(name));
  if (unknown) throw new Failure(`There is no part "${unknown}". The parts are ${parts.join(', ')}.`);

  await test(new Set(asked.length > 0 ? asked : parts));
  process.exitCode = tally.close();
});

/** @param {Set<string>} wanted */
async function test(wanted) {
  const xunit = [...projects].flatMap(([part, project]) => (wanted.has(part) ? [project] : []));
  const needsPackages = wanted.has('e2e') || wanted.has('packages');
  const quickFolders = folders.filter((folder) => wanted.has(folder) && folder !== 'e2e' && folder !== 'packages');

  // The downloads overlap with the compiler.
  const system = tally.attempt('System packages', async () => (xunit.length > 0 || needsPackages) && installSystemPackages());
  const editor = wanted.has('e2e') && process.platform !== 'win32' && check('Install code-server', installCodeServer);
  const client = tally.attempt('VS Code client', needsPackages ? buildClient : installNodeModules);
  const compiled = compile(wanted.has('lint') ? [solution] : xunit.map((project) => join(root, 'tests', project)));

  const quickWork = async () => {
    if (await client) {
      if (wanted.has('lint')) await lint();
      for (const folder of quickFolders) await nodeTests(folder);
    }
    await system;
    if (await compiled) for (const project of xunit) await tally.tests(project, () => runXunit(project));
  };

  const packaging = async () => {
    if (!needsPackages || !(await compiled) || !(await client)) return false;
    const packed = await tally.attempt('Packaging', async () => {
      await buildServer();
      await packVsix();
      if (wanted.has('packages')) await packNuGet();
    });
    await system;
    if (packed && wanted.has('packages')) await nodeTests('packages');
    return packed;
  };

  const [packed, hasEditor] = await Promise.all([packaging(), editor, quickWork()]);
  // VS Code gets the machine to itself.
  if (wanted.has('e2e') && packed && (hasEditor || process.platform === 'win32')) await nodeTests('e2e');
}

/** @param {string[]} targets */
async function compile(targets) {
  if (targets.length === 0) return true;
  return check('Compile the C#, with analyzers and code style', async () => {
    for (const target of targets) await msbuild('build', target);
  });
}

async function lint() {
  await check('tsc', () => runScript('node_modules/typescript/bin/tsc'));
  await check('ESLint', () => runScript('node_modules/eslint/bin/eslint.js', ['.', '--max-warnings', '0']));
  await check('Prettier', () => prettier('--check'));
  await check('CSharpier', () => csharpier('check'));
}

/**
 * @param {string} title
 * @param {() => Promise<unknown>} work
 */
function check(title, work) {
  return tally.attempt(title, () => step(title, work));
}

/** @param {string} folder */
function nodeTests(folder) {
  return tally.tests(`tests/${folder}`, () => runNodeTests(folder));
}
