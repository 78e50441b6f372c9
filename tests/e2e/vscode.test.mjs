// Starting VS Code takes longer than most tests, so all the suites run here, in one window.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach, describe } from 'node:test';
import { artifacts, example } from '../../scripts/lib/paths.mjs';
import { findProgram } from '../../scripts/lib/process.mjs';
import { startSession } from './lib/session.mjs';
import code from './suites/code.mjs';
import database from './suites/database.mjs';
import editing from './suites/editing.mjs';
import emptyFolder from './suites/empty-folder.mjs';
import evaluation from './suites/evaluation.mjs';
import explorer from './suites/explorer.mjs';
import firstMinutes from './suites/first-minutes.mjs';
import graph from './suites/graph.mjs';
import hostileText from './suites/hostile-text.mjs';
import manifestTests from './suites/manifest-tests.mjs';
import profiles from './suites/profiles.mjs';
import server from './suites/server.mjs';
import sources from './suites/sources.mjs';
import untrusted from './suites/untrusted.mjs';
import writing from './suites/writing.mjs';

const fixture = (name) => join(import.meta.dirname, 'fixtures', name);

const skip = process.platform === 'win32' ? 'code-server does not run on Windows' : !findProgram('chromium') && 'chromium is not installed';

describe('VS Code', { skip }, () => {
  /** The suites read `session` and `vscode` from here once their tests run. */
  const shared = { fixture };

  before(async () => {
    shared.session = await startSession({ workspaceTrust: true });
    const parts = { shop: example, service: fixture('service'), odd: fixture('odd'), fresh: fixture('fresh') };
    shared.vscode = await shared.session.open(await shared.session.folder('workspace', parts));
  });
  after(() => shared.session?.stop());

  function suite(name, tests, { trusted = true } = {}) {
    describe(name, () => {
      beforeEach(async () => {
        if (trusted) await shared.vscode.trust();
        await shared.vscode.reset();
      });
      afterEach(async (test) => {
        if (test.passed) return;
        await mkdir(join(artifacts, 'e2e'), { recursive: true });
        const page = shared.vscode.page.context().pages().at(-1);
        await writeFile(join(artifacts, 'e2e', `${test.name.replace(/\W+/g, '-')}.png`), await page.screenshot());
      });
      tests(shared);
    });
  }

  suite('an untrusted workspace', untrusted, { trusted: false });
  suite('editing', editing);
  suite('the database', database);
  suite('the evaluation panel', evaluation);
  suite('writing', writing);
  suite('the dependency graph', graph);
  suite('the key explorer', explorer);
  suite('profiles', profiles);
  suite('application code', code);
  suite('manifest tests', manifestTests);
  suite('APIs and data files', sources);
  suite('hostile text', hostileText);
  suite('the server', server);
  suite('an empty folder', emptyFolder, { trusted: false });
  suite('the first minutes', firstMinutes, { trusted: false });
});
