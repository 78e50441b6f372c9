import { InputBoxValidationSeverity, type InputBoxValidationMessage, window } from 'vscode';
import { fromTyped, hasLongNumber } from '../values';

/** Asks for the value and the lifetime that Set Key writes. */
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
    prompt: 'Seconds until a KVS record expires. Leave it empty to follow the manifest.',
    ignoreFocusOut: true,
    validateInput: (seconds) => (/^\s*([1-9]\d{0,8})?\s*$/.test(seconds) ? undefined : 'Enter a whole number above 0, or nothing.'),
  });
  return ttl === undefined ? undefined : { value: fromTyped(text), ttl: Number(ttl) || undefined };
}

function checkValue(text: string): InputBoxValidationMessage | undefined {
  const asText = (reason: string) => ({ message: `${reason}, so it will be stored as text.`, severity: InputBoxValidationSeverity.Warning });
  try {
    return hasLongNumber(text) ? asText('This holds a number of more than 15 digits') : undefined;
  } catch {
    return /^\s*["[{]/.test(text) ? asText('This is not valid JSON') : undefined;
  }
}
