import assert from 'node:assert/strict';
import { test } from 'node:test';
import { glibcProblems } from '../../scripts/lib/vsix-check.mjs';

/** @param {string[]} versions */
function library(...versions) {
  const header = Buffer.alloc(64);
  header.write('\x7fELF', 'latin1');
  header.writeUInt16LE(0x3e, 18);
  return { bytes: Buffer.concat([header, Buffer.from(versions.map((version) => `\0GLIBC_${version}\0`).join(''))]), mode: 0o644 };
}

test('packing refuses a native file that needs a newer glibc than VS Code does', () => {
  const files = new Map([
    ['server/old.so', library('2.2.5', '2.28', '2.4')],
    ['server/new.so', library('2.29', '2.3')],
    ['server/libe_sqlite3.so', library('2.34')],
    ['other/libe_sqlite3.so', library('2.38')],
  ]);
  assert.deepEqual(
    [...glibcProblems(files)],
    ['new.so needs glibc 2.29, but must run on 2.28.', 'libe_sqlite3.so needs glibc 2.38, but must run on 2.34.'],
  );
});
