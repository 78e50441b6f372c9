/** Runs `action` once calls have paused for `ms`, so that a view does not query the server on every keystroke. */
export function debounce(action: () => unknown, ms = 200): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, ms);
  };
}
