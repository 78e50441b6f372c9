import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/paths.mjs';

/** @param {string} file */
const proseOf = (file) => readFileSync(file, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/**
 * The anchors that GitHub gives a page's headings.
 * @param {string} file
 */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.+?)\r?$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/**
 * @param {string} file
 * @param {string} link
 */
function resolves(file, link) {
  const [path, anchor] = decodeURI(link).split('#');
  const target = path ? join(dirname(file), path) : file;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test("the manual's relative links and anchors resolve", () => {
  const pages = ['.', 'client', 'docs', 'manifests-examples', 'server/ContextEngine.Cli', 'server/ContextEngine.Clients'].flatMap(
    (folder) =>
      readdirSync(join(root, folder))
        .filter((name) => name.endsWith('.md'))
        .map((name) => join(root, folder, name)),
  );
  const links = pages.flatMap((file) => {
    const text = proseOf(file).replace(/`[^`\n]*`/g, '');
    return [...text.matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link = '']) => ({ file, link }));
  });

  assert.ok(links.length > 0);
  assert.deepEqual(
    links.filter(({ file, link }) => !resolves(file, link)),
    [],
  );
});

test('a missing page or heading does not resolve', () => {
  const readme = join(root, 'README.md');
  assert.deepEqual(
    ['docs/commands.md#eval', 'docs/commands.md#nope', 'docs/nope.md', '#nope'].map((link) => resolves(readme, link)),
    [true, false, false, false],
  );
});
