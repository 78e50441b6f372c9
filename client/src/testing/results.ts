// Converts the server's test results to what VS Code shows.
import { FileCoverage, Location, StatementCoverage, TestCoverageCount, TestMessage, Uri } from 'vscode';
import { rangeOf } from '../locations';
import type { CoverageItem, TestFailure, TraceStep } from '../protocol';

/** The coverage of one manifest. Each store, load and default counts as a statement. */
export class ManifestCoverage extends FileCoverage {
  readonly details: StatementCoverage[];

  constructor(uri: string, items: CoverageItem[]) {
    super(Uri.parse(uri), new TestCoverageCount(items.filter((item) => item.hits > 0).length, items.length));
    this.details = items.map((item) => new StatementCoverage(item.hits, rangeOf(item.location)));
  }
}

export function coverageOf(items: CoverageItem[]): ManifestCoverage[] {
  const byUri = new Map<string, CoverageItem[]>();
  for (const item of items) {
    if (!byUri.get(item.location.uri)?.push(item)) byUri.set(item.location.uri, [item]);
  }
  return Array.from(byUri, ([uri, inFile]) => new ManifestCoverage(uri, inFile));
}

export function messageFor({ message, help, expected, actual, location }: TestFailure): TestMessage {
  const text = (help ? `${message} ${help}` : message).replaceAll('`', "'");
  const shown = expected !== undefined && actual !== undefined ? TestMessage.diff(text, expected, actual) : new TestMessage(text);
  shown.location = new Location(Uri.parse(location.uri), rangeOf(location));
  return shown;
}

/** A failure and its trace, for the terminal of the Test Results view. Control characters in values must not reach it. */
export function outputOf(name: string, { message, help, trace }: TestFailure): string {
  const lines = [`failed: ${name}`, message, help ?? '', ...trace.map(describe), ''];
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, ' ')}\r\n`).join('');
}

function describe({ depth, key, action, client, target, parameters, outcome, message }: TraceStep): string {
  const parts = [`${key}:`, action, client, target, parameters?.length && JSON.stringify(parameters), outcome && `→ ${outcome}`, message];
  return '  '.repeat(depth + 1) + parts.filter(Boolean).join(' ');
}
