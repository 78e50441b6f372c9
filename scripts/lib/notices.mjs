// The .vsix holds other people's code, whose licences ask that their notices go with it.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nuGetCache } from './dotnet.mjs';
import { root } from './paths.mjs';

/** @param {string} server The folder of a published server. */
export async function thirdPartyNotices(server) {
  const notices = [...(await nuGetNotices(server)), ...(await npmNotices())];
  return ['Context Engine includes the following software.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`) + '\n';
}

/** @param {string} server */
async function nuGetNotices(server) {
  const cache = await nuGetCache();
  const { libraries } = JSON.parse(await readFile(join(server, 'context-engine.deps.json'), 'utf8'));
  const packages = Object.keys(libraries).filter((name) => libraries[name].type !== 'project');

  return Promise.all(
    packages.map(async (entry) => {
      const [id, version] = entry.replace(/^runtimepack\./, '').split('/');
      const folder = join(cache, id.toLowerCase(), version);
      // A runtime that came with the SDK is not in the cache.
      const nuspec = await readFile(join(folder, `${id.toLowerCase()}.nuspec`), 'utf8').catch(() => '');
      const field = (/** @type {string} */ name) => new RegExp(`<${name}(?: [^>]*)?>([^<]+)<`).exec(nuspec)?.[1];
      const facts = [field('copyright') ?? field('authors'), field('licenseUrl') ?? field('license')];
      return [`${id} ${version}`, ...facts.filter(Boolean), ...(await licenceTexts(folder))].join('\n');
    }),
  );
}

async function npmNotices() {
  const { packages } = JSON.parse(await readFile(join(root, 'package-lock.json'), 'utf8'));
  const bundled = Object.entries(packages).filter(([path, entry]) => path && !entry.dev);
  return Promise.all(
    bundled.map(async ([path, { version, license }]) =>
      [`${path.split('node_modules/').at(-1)} ${version}`, license, ...(await licenceTexts(join(root, path)))].join('\n'),
    ),
  );
}

/** @param {string} folder */
async function licenceTexts(folder) {
  const names = (await readdir(folder).catch(() => [])).filter((name) => /^licen[cs]e/i.test(name));
  return Promise.all(names.map(async (name) => `\n${(await readFile(join(folder, name), 'utf8')).trim()}`));
}
