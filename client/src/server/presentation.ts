// Adapts the server's standard replies to the way that VS Code draws them.
import { commands, type Diagnostic, type Disposable, type InlayHint, Uri } from 'vscode';

const OPEN_EXPLANATION = 'contextEngine.openExplanation';

/** A code links to a Markdown file, which VS Code would open as source. This makes the link open the preview. */
export function linkToPreview(diagnostic: Diagnostic): void {
  const { code } = diagnostic;
  if (typeof code !== 'object') return;
  const query = encodeURIComponent(JSON.stringify([code.target.path]));
  diagnostic.code = { value: code.value, target: Uri.from({ scheme: 'command', path: OPEN_EXPLANATION, query }) };
}

export function registerExplanations(): Disposable {
  return commands.registerCommand(OPEN_EXPLANATION, (path: string) =>
    commands.executeCommand('markdown.showPreviewToSide', Uri.file(path)),
  );
}

/** VS Code pads a hint with a hair space, which is too thin to see. */
export function padWithSpace(hint: InlayHint): void {
  if (hint.paddingLeft && typeof hint.label === 'string') hint.label = `\u00a0${hint.label}`;
}
