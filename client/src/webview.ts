import { randomUUID } from 'node:crypto';
import { Uri, ViewColumn, type WebviewPanel, window } from 'vscode';

/** Opens a panel beside the editor, with the script and styles of client/webviews/NAME. It can load nothing else. */
export function createPanel(extensionUri: Uri, name: 'evaluation' | 'graph', title: string): WebviewPanel {
  const root = Uri.joinPath(extensionUri, 'dist', 'client');
  const panel = window.createWebviewPanel(
    `contextEngine.${name}`,
    title,
    { viewColumn: ViewColumn.Beside, preserveFocus: true },
    {
      enableScripts: true,
      enableForms: false,
      enableFindWidget: name === 'evaluation',
      retainContextWhenHidden: true,
      localResourceRoots: [root],
    },
  );
  const { webview } = panel;
  const asset = (file: string) => webview.asWebviewUri(Uri.joinPath(root, file)).toString();
  const nonce = randomUUID().replaceAll('-', '');
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; font-src data:; script-src 'nonce-${nonce}'`;
  panel.iconPath = Uri.joinPath(extensionUri, 'client', 'media', 'icon.png');
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="${asset(`${name}.css`)}">
</head>
<body><script nonce="${nonce}" src="${asset(`${name}.js`)}"></script></body>
</html>`;
  return panel;
}
