import {
  type CancellationToken,
  type Disposable,
  Range,
  type TestController,
  type TestItem,
  type TestItemCollection,
  type TestRun,
  TestRunProfileKind,
  type TestRunRequest,
  tests,
  Uri,
  workspace,
} from 'vscode';
import { requireTrust } from '../evaluation/confirmation';
import { normalize } from '../locations';
import type { TestFile, TestResult } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { messageOf } from '../wording';
import { coverageOf, ManifestCoverage, messageFor, outputOf } from './results';

const REFRESH_DELAY_MS = 200;

/** Shows the tests of `*.test.yml` files in the Test Explorer and the gutter, and runs them on the server. */
export class TestExplorer implements Disposable {
  private readonly listener: Disposable;
  private created?: TestController;
  private timer?: NodeJS.Timeout;
  private shown = '[]';

  constructor(private readonly server: LanguageServer) {
    this.listener = server.onDidChange(() => {
      clearTimeout(this.timer);
      // If the request fails, the server has logged why, and the tests stay as they are.
      this.timer = setTimeout(() => void this.refresh().catch(() => undefined), REFRESH_DELAY_MS);
    });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
    this.created?.dispose();
  }

  /** Created with the first test file, because a controller adds the Testing view to the activity bar. */
  private get controller(): TestController {
    if (this.created) return this.created;
    this.created = tests.createTestController('contextEngine', 'Context Engine');
    const run = (request: TestRunRequest, token: CancellationToken) => this.run(request, token);
    this.created.refreshHandler = () => this.refresh();
    this.created.createRunProfile('Run', TestRunProfileKind.Run, run, true);
    this.created.createRunProfile('Coverage', TestRunProfileKind.Coverage, run, true).loadDetailedCoverage = (_run, file) =>
      Promise.resolve(file instanceof ManifestCoverage ? file.details : []);
    return this.created;
  }

  private async refresh(): Promise<void> {
    const files = (await this.server.request('tests', {})) ?? [];
    const json = JSON.stringify(files);
    if (json === this.shown) return;
    this.shown = json;
    this.controller.items.replace(files.map((file) => this.itemOf(file)));
  }

  private itemOf(file: TestFile): TestItem {
    const uri = Uri.parse(file.uri);
    const item =
      this.controller.items.get(uri.toString()) ?? this.controller.createTestItem(uri.toString(), workspace.asRelativePath(uri), uri);
    item.children.replace(
      file.tests.map(({ name, line, lastLine }) => {
        const test = item.children.get(name) ?? this.controller.createTestItem(name, name, uri);
        test.range = new Range(line - 1, 0, lastLine - 1, 0);
        return test;
      }),
    );
    return item;
  }

  private async run(request: TestRunRequest, token: CancellationToken): Promise<void> {
    if (!requireTrust()) return;
    await this.refresh();
    const selected = this.select(request);
    const run = this.controller.createTestRun(request);
    try {
      for (const test of [...selected.values()].flat()) run.started(test);
      const files = [...selected].map(([file, items]) => ({ uri: file.id, names: items.map((test) => test.id) }));
      const coverage = request.profile?.kind === TestRunProfileKind.Coverage;
      const report = await this.server.request('runTests', { files, coverage }, token);
      if (!report) throw new Error('The language server is not running.');
      for (const result of report.tests) this.show(run, result, selected);
      for (const file of coverageOf(report.coverage ?? [])) run.addCoverage(file);
    } catch (error) {
      if (token.isCancellationRequested) return;
      for (const test of [...selected].flatMap(([file, items]) => [file, ...items])) run.errored(test, { message: messageOf(error) });
    } finally {
      run.end();
    }
  }

  /** The tests to run, by their file. */
  private select({ include, exclude = [] }: TestRunRequest): Map<TestItem, TestItem[]> {
    const [included, excluded] = [include && new Set(include), new Set(exclude)];
    const selected = new Map<TestItem, TestItem[]>();
    for (const file of listOf(this.controller.items).filter((item) => !excluded.has(item))) {
      const isWhole = included?.has(file) ?? true;
      const items = listOf(file.children).filter((test) => (isWhole || included?.has(test)) && !excluded.has(test));
      if (isWhole || items.length > 0) selected.set(file, items);
    }
    return selected;
  }

  private show(run: TestRun, { name, location, failure, ms }: TestResult, selected: Map<TestItem, TestItem[]>): void {
    const file = this.controller.items.get(normalize(location.uri));
    const test = name === undefined ? undefined : file?.children.get(name);
    if (!failure) {
      if (test) run.passed(test, ms);
    } else if (test) {
      run.failed(test, messageFor(failure), ms);
      run.appendOutput(outputOf(test.label, failure), undefined, test);
    } else if (file) {
      // An error in the file keeps all of its tests from running.
      run.errored(file, messageFor(failure));
      for (const skipped of selected.get(file) ?? []) run.skipped(skipped);
    }
  }
}

const listOf = (items: TestItemCollection) => Array.from(items, ([, item]) => item);
