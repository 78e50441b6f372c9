/** Runs `action` once calls have paused, so that a view follows typing without asking the server at each key. */
export function debounce(action: () => unknown, ms = 200): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, ms);
  };
}
