const host = acquireVsCodeApi();

/** Calls `render` with each view that the extension sends, and returns a function that posts messages back. */
export function connect<View, Message>(render: (view: View) => void): (message: Message) => void {
  window.addEventListener('message', (event: MessageEvent<View>) => render(event.data));
  host.postMessage({ type: 'ready' });
  return (message) => host.postMessage(message);
}
