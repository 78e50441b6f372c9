// Generates manifests that are free of diagnostics, and the edits that the benchmark makes to them.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const keysPerAccount = 10;
export const linesPerAccount = 25;

const request = `user_id:
  _load:
    client: InMemory
    key: user
`;

/** A record with a store, a mapped load, defaults, a short placeholder and one that leads to another account. */
function account(file, number, other) {
  return `# Account number ${number}.
account_${number}:
  _store:
    client: KVS
    key: "${file}:${number}:\${request.user_id}"
    ttl: 600
  _load:
    client: Db
    connection: main
    table: accounts
    where: "id = \${request.user_id}"
    map:
      name: full_name
      email: email
      team_id: team_id
  name:
  email:
  team_id:
    _state:
      type: integer
  locale: en
  seats: 25
  active: true
  theme: light
  greeting: "Hello \${name}"
  referrer: "Invited by \${${other}.name}"
`;
}

/**
 * Writes a set. Each account refers to the same account of the file before it, or in the first file to the account above it.
 * @param {string} folder
 * @param {{ files?: number, accounts: number }} size
 * @returns {Promise<{ folder: string, file: string, text: string }>} With the file in the middle of the set.
 */
export async function writeSet(folder, { files = 1, accounts }) {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'request.yml'), request);
  let middle;
  for (let file = 0; file < files; file++) {
    const other = (number) => (file > 0 ? `part_${file - 1}.account_${number}` : `part_0.account_${Math.max(number - 1, 0)}`);
    const text = Array.from({ length: accounts }, (_, number) => account(`part_${file}`, number, other(number))).join('');
    await writeFile(join(folder, `part_${file}.yml`), text);
    if (file === files >> 1) middle = { folder, file: `part_${file}.yml`, text };
  }
  return middle;
}

/**
 * Edits in the middle of a file. Each pair leaves it as it was, and `problems` is how many diagnostics we must then report.
 * @param {string} text
 */
export function editsOf(text) {
  const lines = text.split('\n');
  const line = lines.findIndex((content, number) => number >= lines.length / 2 && content.includes('referrer:'));
  const character = lines[line].indexOf('.name}') + 1;
  const change = (start, end, inserted) => ({ range: { start, end }, text: inserted });
  const [name, below] = [
    { line, character },
    { line: line + 1, character: 0 },
  ];
  return {
    inPlaceholder: name,
    kinds: {
      'a placeholder': [
        { change: change(name, name, 'x'), problems: 1 },
        { change: change(name, { line, character: character + 1 }, ''), problems: 0 },
      ],
      'a new key': [
        { change: change(below, below, '  colour: blue\n'), problems: 0 },
        { change: change(below, { line: line + 2, character: 0 }, ''), problems: 0 },
      ],
    },
  };
}
