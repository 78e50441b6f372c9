import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importSource } from './source.mjs';

const { decode, hasBlock } = await importSource('src/server/manifestText.ts');

test('a block is found in either dialect and any style', () => {
  for (const text of [
    'a:\r\n  _load:\r\n',
    '_store: null',
    'a: {_state: {type: map}}',
    'a: {b: 1, "_get" : {}}',
    'a:\n\t_set:',
    '_store: KVS',
  ])
    assert.ok(hasBlock(text), text);
});

test('other YAML starts no server', () => {
  for (const text of [
    'image: "web:${TAG}"',
    'auto_load: true',
    '# _load: later',
    'run: echo _store: 1',
    '_loaded: 1',
    '_state: present',
    'menu:\n  _store: Shop',
  ])
    assert.ok(!hasBlock(text), text);
});

test('a byte-order mark says how the file is encoded', () => {
  const little = Buffer.from('\ufeff_load:', 'utf16le');
  for (const bytes of [Buffer.from('\ufeff_load:'), little, Buffer.from(little).swap16()]) assert.equal(decode(bytes), '_load:');
});
