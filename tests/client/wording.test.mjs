import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importSource } from './source.mjs';

const { describeSource, escapeIcons, withoutLinks } = await importSource('src/wording.ts');

test('a source names the load, then the store', () => {
  const sources = [{ load: 'Db', store: 'KVS' }, { store: 'File' }, { load: 'State', store: 'KVS' }, { hasDefault: true }, {}];
  assert.deepEqual(sources.map(describeSource), ['Db → KVS', 'File', 'alias', 'default', '']);
});

test('a default that is built from other keys is called computed', () => {
  assert.equal(describeSource({ hasDefault: true, computed: true }), 'computed');
});

test('workspace text cannot draw an icon or create a link', () => {
  assert.equal(escapeIcons('$(zap) costs $(1 + 1)'), '\\$(zap) costs $(1 + 1)');
  assert.equal(withoutLinks('[run](command:x)'), '[run] (command:x)');
});
