import assert from 'node:assert/strict';
import { it } from 'node:test';
import { importSource } from './source.mjs';

const { callCounts, isNotable, nest, outcomeText, parallelLoads, rowsOf, warningSummary } =
  await importSource('webviews/evaluation/steps.ts');

const root = { key: 'root', depth: 0, action: 'get' };
const query = { key: 'root', depth: 0, action: 'load', client: 'Db', outcome: 'hit' };
const below = (action, ...keys) => keys.map((key) => ({ key, depth: 1, action }));
const keysOf = (row) => (Array.isArray(row) ? row.map(keysOf) : row.step.key);
const rows = (...steps) => rowsOf(nest([root, ...steps])[0]).map(keysOf);

it('shows a value once when a key reads it twice', () => {
  assert.deepEqual(rows(...below('input', 'id'), query, ...below('input', 'id', 'tenant')), ['id', 'root', 'tenant']);
});

it('groups three consecutive keys without calls, when a sibling makes a call', () => {
  assert.deepEqual(rows(...below('get', 'a', 'b', 'c'), query, ...below('get', 'd', 'e')), [['a', 'b', 'c'], 'root', 'd', 'e']);
  assert.deepEqual(rows(...below('get', 'a', 'b', 'c')), ['a', 'b', 'c']);
});

it('never groups a key that failed', () => {
  assert.deepEqual(rows(...below('get', 'a', 'b'), { key: 'c', depth: 1, action: 'get', outcome: 'error' }), ['a', 'b', 'c']);
});

it('counts I/O calls, and distinguishes real writes from skipped ones', () => {
  const call = (action, client, outcome) => ({ action, client, outcome });
  const trace = [query, call('load', 'Env', 'hit'), call('store-read', 'KVS', 'miss'), call('store-write', 'KVS', 'dry-run')];
  assert.deepEqual(callCounts(trace), ['1 query', '1 store miss', '1 skipped write']);
  assert.deepEqual(callCounts([call('store-delete', 'File', 'done')]), ['1 write']);
});

const unset = (key, warning) => ({ ...query, client: 'Env', missing: [{ key, message: 'Not set.', warning }] });

it('counts warnings and names their keys, but not a variable that has a default', () => {
  const warning = (key) => ({ key, action: 'warning' });
  assert.equal(warningSummary([query, unset('a', false)]), undefined);
  assert.equal(warningSummary([warning('a'), unset('a', true), unset('b', true)]), '3 warnings: a, b');
  assert.equal(warningSummary(['a', 'b', 'c', 'd'].map(warning)), '4 warnings: a, b, c and 1 more key');
  assert.deepEqual([unset('a', true), unset('a', false)].map(isNotable), [true, false]);
});

it('does not describe a load in the words of a cache', () => {
  const steps = [query, unset('a', true), { ...query, outcome: 'miss' }, { action: 'store-read', outcome: 'miss' }];
  assert.deepEqual(steps.map(outcomeText), [undefined, 'incomplete', 'not found', 'miss']);
});

it('finds the loads that overlap in time', () => {
  const load = (key, startMs, ms, client = 'Db') => ({ ...query, key, startMs, ms, client });
  const trace = [load('c', 9, 3), load('a', 0, 10), load('b', 2, 1), load('d', 11.999, 1), load('e', 12, 1, 'Env')];
  assert.deepEqual([...parallelLoads(trace)].map((step) => step.key).sort(), ['a', 'b', 'c']);
});
