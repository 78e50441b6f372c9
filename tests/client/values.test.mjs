import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importSource } from './source.mjs';

const { parseUserInput, kindOf, parseExactly, preview, toJson } = await importSource('src/values.ts');

test('long numbers keep their digits from the server to the clipboard', () => {
  const json = '{"id":9007199254740993,"list":[-1234567890.1234567890123,1.5],"text":"9007199254740993 \\"9007199254740993\\""}';
  const value = parseExactly(json);
  assert.equal(toJson(JSON.parse(JSON.stringify(value))), json);
  assert.equal(kindOf(value.id), 'number');
  assert.equal(preview(value.id), '9007199254740993');
});

test('numbers that a double can represent stay numbers', () => {
  assert.deepEqual(parseExactly('[0.30000000000000004, 9007199254740991, 1e21, 0.40]'), [0.30000000000000004, 9007199254740991, 1e21, 0.4]);
});

test('a value of 16 MiB with many escapes is read', () => {
  const text = 'a\n'.repeat(5_000_000);
  assert.equal(parseExactly(JSON.stringify({ text })).text, text);
});

test('typed text is JSON if it parses, and a number too long to send stays text', () => {
  assert.deepEqual(['7', '"7"', 'acme', '007', '{"a": true}', '9007199254740993'].map(parseUserInput), [
    7,
    '7',
    'acme',
    '007',
    { a: true },
    '9007199254740993',
  ]);
});

test('a preview is one short line', () => {
  assert.equal(preview({ name: 'Aiko', tags: ['a', null], note: 'x\ny' }), '{name: "Aiko", tags: ["a", null], note: "x\\ny"}');
  assert.equal(preview('x'.repeat(1000), 10), '"xxxxxxxx…');
  assert.match(preview(Array.from({ length: 100_000 }, (_, n) => n)), /^\[0, 1, .{30,60}, …\]$/);
});
