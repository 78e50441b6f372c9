import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/paths.mjs';
import { withoutRelativeLinks } from '../../scripts/lib/readme.mjs';

test("a registry's page keeps no link into the repository", () => {
  assert.equal(
    withoutRelativeLinks('![A hover](docs/hover.png)See [the `check` command](docs/commands.md#check).'),
    'See the `check` command.',
  );
});

test('links to the web and within the page stay, and so does code that looks like a link', () => {
  const text = '[web](https://example.org) [limits](#limits) `calls[0](x)`\n```js\ncalls[1](y)\n```';
  assert.equal(withoutRelativeLinks(text), text);
});

test("the packages' pages need nothing from the repository, apart from the extension's pictures", async () => {
  for (const folder of ['client', 'server/ContextEngine.Cli', 'server/ContextEngine.Clients']) {
    const page = (await readFile(join(root, folder, 'README.md'), 'utf8')).replace(/^!\[.*\]\(\.\.\/docs\/images\/.*\)$/gm, '');
    assert.equal(withoutRelativeLinks(page), page, folder);
  }
});
