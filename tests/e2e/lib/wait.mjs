import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';

export const PATIENCE_MS = 60_000;

/** Repeats a check until it passes, and throws its last failure when patience runs out. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

/** The text of all that a locator matches now, with plain spaces. The editor draws no-break ones. */
export async function textOf(locator) {
  return (await locator.allInnerTexts()).join('\n').replace(/[^\S\n]+/g, ' ');
}

export function shows(locator, expected) {
  return eventually(async () => {
    const text = await textOf(locator);
    if (typeof expected === 'string') assert.ok(text.includes(expected), `"${expected}" is not in:\n${text}`);
    else assert.match(text, expected);
  });
}

export const isGone = (locator) => eventually(async () => assert.equal(await locator.count(), 0, `Still there: ${locator}`));
