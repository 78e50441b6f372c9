// Trimming could break a driver that the xunit tests see whole, so the .vsix's server meets the real servers too.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { dotnet, msbuild } from '../../scripts/lib/dotnet.mjs';
import { artifacts, root } from '../../scripts/lib/paths.mjs';
import { outsideFolder, unpackServer } from './outside.mjs';

const project = 'ContextEngine.Cli.Tests';
const { executable } = await unpackServer(await outsideFolder());

test('the release reaches Redis, PostgreSQL, MariaDB, SQLite and HTTP', async (context) => {
  await msbuild('build', join(root, 'tests', project));
  const args = [join(artifacts, 'bin', project, 'release', `${project}.dll`), '-noColor', '-class', '*.ServerProfileTests'];
  const output = await dotnet(args, { env: { CONTEXT_ENGINE_EXECUTABLE: executable }, minutes: 5 });

  assert.match(output, /Total: [1-9]/);
  const missing = /\S+ is not installed/.exec(output);
  if (missing) context.skip(missing[0]);
});
