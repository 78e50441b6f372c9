import {
  DiagnosticSeverity,
  Disposable,
  EventEmitter,
  type FileDecoration,
  type FileDecorationProvider,
  languages,
  ThemeColor,
  Uri,
  window,
} from 'vscode';
import type { Key, ManifestSet } from '../protocol';
import type { Sets } from '../sets';
import { count } from '../wording';

const SCHEME = 'context-engine-key';

/** The resource URI of a key's row, which encodes the line range of its entry. VS Code decorates file rows itself. */
export function keyResource({ location, lastLine }: Key): Uri {
  return Uri.from({ scheme: SCHEME, path: `/${location.line}/${lastLine}`, query: location.uri });
}

export const setResource = (set: ManifestSet) => Uri.from({ scheme: SCHEME, path: '/', query: set.files[0] });

export function diagnosticsIn(uri: string, firstLine = 1, lastLine = Infinity) {
  return languages
    .getDiagnostics(Uri.parse(uri))
    .filter(
      ({ source, severity, range }) =>
        source === 'context-engine' &&
        severity <= DiagnosticSeverity.Warning &&
        range.start.line + 1 >= firstLine &&
        range.start.line < lastLine,
    );
}

/** Shows a colour and a diagnostic count on the explorer's keys and sets, as the file explorer does for files. */
export class DiagnosticBadges implements FileDecorationProvider, Disposable {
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
    const diagnostics = first
      ? diagnosticsIn(resource.query, first, last)
      : (this.sets.of(resource.query)?.files.flatMap((file) => diagnosticsIn(file)) ?? []);
    if (diagnostics.length === 0) return undefined;
    const hasError = diagnostics.some((diagnostic) => diagnostic.severity === DiagnosticSeverity.Error);
    return {
      badge: diagnostics.length > 9 ? '9+' : String(diagnostics.length),
      tooltip: count(diagnostics.length, 'problem'),
      color: new ThemeColor(hasError ? 'list.errorForeground' : 'list.warningForeground'),
    };
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
