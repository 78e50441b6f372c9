// Adapts the server's standard replies to the way that VS Code draws them.
import type { InlayHint } from 'vscode';

/** VS Code pads a hint with a hair space, which is too thin to see. */
export function padWithSpace(hint: InlayHint): void {
  if (hint.paddingLeft && typeof hint.label === 'string') hint.label = `\u00a0${hint.label}`;
}
