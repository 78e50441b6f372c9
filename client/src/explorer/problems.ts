import {
  DiagnosticSeverity, Disposable, EventEmitter, type FileDecoration, type FileDecorationProvider, languages, ThemeColor, Uri, window,
} from 'vscode';
import type { Key, ManifestSet } from '../protocol';
import type { Sets } from '../sets';
import { count } from '../wording';

const SCHEME = 'context-engine-key';

/** The resource of a key's row: the lines of its entry. VS Code itself decorates the rows of files. */
export function keyResource({ location, lastLine }: Key): Uri {
  return Uri.from({ scheme: SCHEME, path: `/${location.line}/${lastLine}`, query: location.uri });
}

export const setResource = (set: ManifestSet) => Uri.from({ scheme: SCHEME, path: '/', query: set.files[0] });

export function problemsIn(uri: string, firstLine = 1, lastLine = Infinity) {
  return languages.getDiagnostics(Uri.parse(uri)).filter(({ source, severity, range }) =>
    source === 'context-engine' && severity <= DiagnosticSeverity.Warning && range.start.line + 1 >= firstLine && range.start.line < lastLine);
}

/** Colours the explorer's keys and sets, and counts their problems, as the file explorer does for files. */
export class ProblemBadges implements FileDecorationProvider, Disposable {
  private readonly changed = new EventEmitter<undefined>();
  private readonly listeners: Disposable;

  readonly onDidChangeFileDecorations = this.changed.event;

  constructor(private readonly sets: Sets) {
    this.listeners = Disposable.from(
      window.registerFileDecorationProvider(this),
      languages.onDidChangeDiagnostics((event) => event.uris.some((uri) => sets.of(uri.toString())) && this.changed.fire(undefined)),
    );
  }

  provideFileDecoration(resource: Uri): FileDecoration | undefined {
    if (resource.scheme !== SCHEME) return undefined;
    const [, first, last] = resource.path.split('/').map(Number);
    const problems = first ? problemsIn(resource.query, first, last) : (this.sets.of(resource.query)?.files.flatMap((file) => problemsIn(file)) ?? []);
    if (problems.length === 0) return undefined;
    const hasError = problems.some((problem) => problem.severity === DiagnosticSeverity.Error);
    return {
      badge: problems.length > 9 ? '9+' : String(problems.length),
      tooltip: count(problems.length, 'problem'),
      color: new ThemeColor(hasError ? 'list.errorForeground' : 'list.warningForeground'),
    };
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
