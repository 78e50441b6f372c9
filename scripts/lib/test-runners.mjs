// Runs xunit and node:test, and reads what happened from their reports.
import { existsSync, readdirSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { findDotnet } from './dotnet.mjs';
import { artifacts, root } from './paths.mjs';
import { attempt } from './process.mjs';

/**
 * @typedef {object} Results
 * @property {number} passed
 * @property {number} failed
 * @property {string[]} skipped Each skipped test, with its reason.
 * @property {string} output
 */

const reports = join(artifacts, 'test-results');
const minutes = 10;

/** The names of the xunit projects. */
export function xunitProjects() {
  return readdirSync(join(root, 'tests')).filter(
    (name) => name.endsWith('.Tests') && existsSync(join(root, 'tests', name, `${name}.csproj`)),
  );
}

/** The folders under tests/ that hold node:test files. */
export function nodeTestFolders() {
  const folders = readdirSync(join(root, 'tests'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => name).filter((name) => nodeTestFiles(name).length > 0);
}

/** @param {string} folder */
function nodeTestFiles(folder) {
  return readdirSync(join(root, 'tests', folder))
    .filter((name) => name.endsWith('.test.mjs'))
    .map((name) => join('tests', folder, name));
}

/** @param {string} project */
export async function runXunit(project) {
  const report = await freshReport(`${project}.xml`);
  const assembly = join(artifacts, 'bin', project, 'release', `${project}.dll`);
  return collect(await attempt(findDotnet(), [assembly, '-noLogo', '-noColor', '-xml', report], { minutes }), report, readXunitReport);
}

/** @param {string} folder */
export async function runNodeTests(folder) {
  const report = await freshReport(`${folder}.tap`);
  const reporters = [
    '--test-reporter=spec',
    '--test-reporter-destination=stdout',
    '--test-reporter=tap',
    `--test-reporter-destination=${report}`,
  ];
  const args = ['--test', '--test-concurrency=1', ...reporters, ...nodeTestFiles(folder)];
  return collect(await attempt(process.execPath, args, { minutes }), report, readTapReport);
}

/** @param {string} xml */
export function readXunitReport(xml) {
  const assembly = /<assembly [^>]*>/.exec(xml)?.[0] ?? '';
  const count = (/** @type {string} */ name) => Number(new RegExp(` ${name}="(\\d+)"`).exec(assembly)?.[1] ?? 0);
  const skipped = [...xml.matchAll(/<test ([^>]*result="Skip"[^>]*)>[\s\S]*?<reason>(?:<!\[CDATA\[)?([\s\S]*?)(?:\]\]>)?<\/reason>/g)];
  return {
    passed: count('passed'),
    failed: count('failed') + count('errors'),
    skipped: skipped.map(([, attributes, reason]) => `${/\bname="([^"]*)"/.exec(attributes)?.[1]}: ${reason}`),
  };
}

/** @param {string} tap */
export function readTapReport(tap) {
  const count = (/** @type {string} */ name) => Number(new RegExp(`^# ${name} (\\d+)$`, 'm').exec(tap)?.[1] ?? 0);
  // Node's own count leaves out a suite that is skipped whole.
  const skipped = [...tap.matchAll(/^ *(?:not )?ok \d+ - (.*) # (?:SKIP|TODO) ?(.*)$/gm)];
  return {
    passed: count('pass'),
    failed: count('fail') + count('cancelled'),
    skipped: skipped.map(([, name, reason]) => `${name}: ${reason || 'no reason given'}`),
  };
}

/**
 * A runner that crashes, or finds no test, has failed whatever its report says.
 * @param {{ status: number, output: string }} outcome
 * @param {string} report
 * @param {(text: string) => Omit<Results, 'output'>} read
 * @returns {Promise<Results>}
 */
export async function collect({ status, output }, report, read) {
  const results = { ...read(await readFile(report, 'utf8').catch(() => '')), output };
  if (results.failed > 0) return results;
  if (status !== 0) return { ...results, failed: 1, output: `${output}\nThe runner exited with ${status}.` };
  if (results.passed + results.skipped.length === 0) return { ...results, failed: 1, output: `${output}\nNo test ran.` };
  return results;
}

/** @param {string} name */
async function freshReport(name) {
  await mkdir(reports, { recursive: true });
  await rm(join(reports, name), { force: true });
  return join(reports, name);
}
