import { InputBoxValidationSeverity, type InputBoxValidationMessage, window } from 'vscode';
import { parseUserInput, hasLongNumber } from '../values';

/** Prompts for the value and the TTL of Set Key. */
export async function askValue(key: string): Promise<{ value: unknown; ttl?: number } | undefined> {
  const text = await window.showInputBox({
    title: `Set ${key} (1/2)`,
    prompt: 'The new value, as JSON or plain text.',
    ignoreFocusOut: true,
    validateInput: checkValue,
  });
  if (text === undefined) return undefined;
  const ttl = await window.showInputBox({
    title: `Set ${key} (2/2)`,
    prompt: "TTL of a KVS record, in seconds. Leave it empty to use the manifest's ttl.",
    ignoreFocusOut: true,
    validateInput: (seconds) =>
      /^\s*([1-9]\d{0,8})?\s*$/.test(seconds)
        ? undefined
        : 'The TTL is not valid. Enter a whole number from 1 to 999999999, or leave it empty.',
  });
  return ttl === undefined ? undefined : { value: parseUserInput(text), ttl: Number(ttl) || undefined };
}

function checkValue(text: string): InputBoxValidationMessage | undefined {
  const asText = (reason: string) => ({
    message: `${reason}, so it will be stored as text.`,
    severity: InputBoxValidationSeverity.Warning,
  });
  try {
    return hasLongNumber(text) ? asText('This contains a number of more than 15 digits') : undefined;
  } catch {
    return /^\s*["[{]/.test(text) ? asText('This is not valid JSON') : undefined;
  }
}
