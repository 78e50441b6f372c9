// The name of a block, and then a value that may be one. `_state: present` in an Ansible file is not.
const block =
  /(?:^|[{,])[ \t\u3000]*["']?_(?:load|store|state|get|set)["']?[ \t]*:[ \t\u3000]*(?:$|[#{[&*~,}]|!!|["']?(?:null|client|store|type|default|kvs|redis|(?:in)?memory|file|http|\w*db|env|state|string|integer|float|boolean|datetime|list|map)\b)/im;

/** Whether YAML text has a block. This only decides whether to start the server, which then decides what is a manifest. */
export const hasBlock = (text: string) => block.test(text);

/** Whether a line has only the start of a block's name, such as `_lo`. */
export const startsBlock = (line: string) =>
  /^\s*_[a-z]*$/.test(line) && ['_load', '_store', '_state', '_get', '_set'].some((name) => name.startsWith(line.trim()));

export function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
