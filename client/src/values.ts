// Parsing and formatting of JSON values. Shared with the webviews.

/** Property that marks a wrapper object for a number too precise for a JavaScript double. */
const DIGITS = '\0digits';

const losesDigits = (literal: string) => literal.replace(/e.*|\D/gi, '').length > 15 && String(Number(literal)) !== literal;

/** Like JSON.parse, but a 64-bit id or a long decimal keeps its digits. */
export function parseExactly(json: string): unknown {
  // A pattern that matched a whole string would overflow the stack on a long one.
  let inString = false;
  return JSON.parse(
    json.replace(/\\.|"|-?\d[\d.e+-]{15,}/gi, (token) => {
      if (token === '"') inString = !inString;
      return !inString && losesDigits(token) && !Number.isNaN(Number(token)) ? JSON.stringify({ [DIGITS]: token }) : token;
    }),
  );
}

function digitsOf(value: unknown): string | undefined {
  const digits = typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[DIGITS] : undefined;
  return typeof digits === 'string' ? digits : undefined;
}

export type ValueKind = 'null' | 'string' | 'number' | 'boolean' | 'list' | 'map';

export function kindOf(value: unknown): ValueKind {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'number' || digitsOf(value) !== undefined) return 'number';
  if (value === null || value === undefined) return 'null';
  return Array.isArray(value) ? 'list' : 'map';
}

/** The items of a list or the fields of a map. */
export function entriesOf(value: unknown): [string, unknown][] {
  return kindOf(value) === 'list' || kindOf(value) === 'map' ? Object.entries(value as object) : [];
}

export function toJson(value: unknown, indent?: number): string {
  const text = JSON.stringify(value ?? null, (_, item: unknown) => (digitsOf(item) === undefined ? item : DIGITS + digitsOf(item)), indent);
  return text.replace(/"\\u0000digits([\d.e+-]+)"/gi, '$1');
}

/** The value on one line of about `width` characters. */
export function preview(value: unknown, width = 60): string {
  const kind = kindOf(value);
  if (kind !== 'list' && kind !== 'map') {
    const text = toJson(typeof value === 'string' ? value.slice(0, width) : value);
    return text.length > width ? `${[...text].slice(0, width - 1).join('')}…` : text;
  }
  const parts: string[] = [];
  let left = width;
  for (const [name, item] of entriesOf(value)) {
    const label = kind === 'map' ? `${name.slice(0, left)}: ` : '';
    const part = left < 12 ? '…' : label + preview(item, Math.max(left - name.length - 4, 8));
    parts.push(part);
    if (part === '…') break;
    left -= part.length + 2;
  }
  return kind === 'list' ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

/** Parses user input as the command line does: JSON if it is valid, otherwise text. A number that would lose digits stays text. */
export function parseUserInput(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return hasLongNumber(text) ? text : value;
  } catch {
    return text;
  }
}

export function hasLongNumber(json: string): boolean {
  return JSON.stringify(parseExactly(json)) !== JSON.stringify(JSON.parse(json));
}
