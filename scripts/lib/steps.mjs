import { Failure } from './process.mjs';

/**
 * Runs a script's body. A `Failure` or a wrong option ends it with a message and no stack trace.
 * @param {() => Promise<void>} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(describe(error));
    process.exitCode = 1;
  }
}

/**
 * Announces a piece of work, and its end with the time that it took.
 * @template T
 * @param {string} title
 * @param {() => Promise<T>} work
 */
export async function step(title, work) {
  console.log(`...   ${title}`);
  const elapsed = stopwatch();
  const result = await work();
  console.log(`ok    ${title} (${elapsed()})`);
  return result;
}

export function stopwatch() {
  const start = performance.now();
  return () => `${Math.round((performance.now() - start) / 1000)} s`;
}

/** @param {any} error */
export function describe(error) {
  return error instanceof Failure || error?.code?.startsWith?.('ERR_PARSE_ARGS') ? error.message : (error?.stack ?? String(error));
}
