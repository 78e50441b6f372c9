import assert from 'node:assert/strict';
import { test } from 'node:test';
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
