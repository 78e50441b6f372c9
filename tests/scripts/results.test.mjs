// `npm test` must never call a bad run good.
import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { attempt, Failure } from '../../scripts/lib/process.mjs';
import { Tally } from '../../scripts/lib/tally.mjs';
import { collect, readTapReport, readXunitReport } from '../../scripts/lib/test-runners.mjs';

const folder = await mkdtemp(join(tmpdir(), 'context-engine-'));
after(() => rm(folder, { recursive: true }));

test('counts what a real run of node:test did', async () => {
  const file = join(folder, 'sample.test.mjs');
  await writeFile(
    file,
    `import { describe, test } from 'node:test';
    test('passes', () => {});
    test('fails', () => { throw new Error(); });
    test('waits', { skip: 'no browser' }, () => {});
    describe('a suite', { skip: true }, () => test('never runs', () => {}));`,
  );
  const { stdout } = await attempt(process.execPath, ['--test', '--test-reporter=tap', file], { env: { NODE_TEST_CONTEXT: undefined } });
  assert.deepEqual(readTapReport(stdout), { passed: 1, failed: 1, skipped: ['waits: no browser', 'a suite: no reason given'] });
});

test('counts an error outside any xunit test as a failure, and names what was skipped', () => {
  const xml = `<assemblies><assembly name="a.dll" errors="1" failed="2" passed="7" skipped="1" total="10"><collection passed="3">
    <test id="1" name="Redis.Expires" result="Skip"><reason>redis-server is not installed</reason></test></collection></assembly></assemblies>`;
  assert.deepEqual(readXunitReport(xml), { passed: 7, failed: 3, skipped: ['Redis.Expires: redis-server is not installed'] });
});

test('a runner that crashes or runs nothing has failed', async () => {
  const report = join(folder, 'report.tap');
  assert.equal((await collect({ status: 0, output: '' }, report, readTapReport)).failed, 1);

  await writeFile(report, '# pass 4\n# fail 0\n');
  assert.equal((await collect({ status: 0, output: '' }, report, readTapReport)).failed, 0);
  assert.equal((await collect({ status: 134, output: '' }, report, readTapReport)).failed, 1);
});

for (const [skipsFail, status, line] of [
  [false, 0, '2 passed, 0 failed, 1 skipped'],
  [true, 1, '2 passed, 1 failed'],
]) {
  test(`a skip ${skipsFail ? 'fails in CI' : 'is reported elsewhere'}`, async () => {
    const lines = [];
    const tally = new Tally({ skipsFail, print: (text) => lines.push(text.trim()) });
    await tally.tests('part', async () => ({ passed: 2, failed: 0, skipped: ['a test: no server'], output: '' }));
    assert.equal(tally.close(), status);
    assert.equal(lines.at(-1), line);
    assert.ok(lines.some((text) => text.endsWith('a test: no server')));
  });
}

test('a failed build fails the run, and a good one is not counted as a test', async () => {
  const lines = [];
  const tally = new Tally({ skipsFail: false, print: (text) => lines.push(text.trim()) });
  assert.equal(await tally.attempt('lint', async () => {}), true);
  assert.equal(await tally.attempt('build', () => Promise.reject(new Failure('error CS1002'))), false);
  assert.equal(tally.close(), 1);
  assert.equal(lines.at(-1), '0 passed, 1 failed');
});
