// Reading an OpenAPI document, run by the trimmed server from the .vsix.
import assert from 'node:assert/strict';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { attempt } from '../../scripts/lib/process.mjs';
import { outsideFolder, unpackServer } from './outside.mjs';

const folder = await outsideFolder();
const { executable, env } = await unpackServer(folder);

test('check finds a field that the API document lacks', async () => {
  const cwd = join(folder, 'api');
  const schema = { $ref: '#/components/schemas/Plan' };
  const files = {
    'app.yml': 'plan:\n  _load: { client: HTTP, url: "https://billing.example/plan", map: { seats: seets } }\n  seats:\n',
    'context-engine.json': JSON.stringify({ apis: { 'https://billing.example': 'openapi.json' } }),
    'openapi.json': JSON.stringify({
      openapi: '3.1.0',
      info: { title: 'Billing', version: '1' },
      paths: { '/plan': { get: { responses: { 200: { description: 'The plan.', content: { 'application/json': { schema } } } } } } },
      components: { schemas: { Plan: { type: 'object', properties: { seats: { type: 'integer' } } } } },
    }),
  };
  await mkdir(cwd);
  for (const [name, text] of Object.entries(files)) await writeFile(join(cwd, name), text);

  const { status, output } = await attempt(executable, ['check', '--deny-warnings'], { cwd, env, minutes: 1 });

  assert.equal(status, 1, output);
  assert.match(output, /unknown-field.*Did you mean `seats`\?/s);
});
