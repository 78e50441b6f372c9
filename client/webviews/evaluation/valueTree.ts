import { entriesOf, kindOf, preview, toJson } from '../../src/values';
import { count } from '../../src/wording';
import { element, iconButton } from '../common/dom';
import { Tree, type TreeItem } from '../common/tree';

const MAX_SHOWN = 2000;
const MAX_EXPANDED = 12;

/** A string is copied without its quotes, and any other value as JSON. */
export const clipboardText = (value: unknown) => (typeof value === 'string' ? value : toJson(value, 2));

export function valueTree(value: unknown, copy: (text: string) => void): HTMLElement {
  function item(name: string | undefined, value: unknown, depth: number): TreeItem {
    const entries = entriesOf(value);
    const kind = kindOf(value);
    const copyValue = () => copy(clipboardText(value));
    const shown =
      entries.length > 0
        ? [
            element('span', 'muted clip folded', preview(value, 100)),
            element('span', 'muted unfolded', count(entries.length, kind === 'list' ? 'item' : 'field')),
          ]
        : [element('span', `scalar ${kind}`, preview(value, MAX_SHOWN))];
    return {
      className: 'code',
      content: [name !== undefined && element('span', 'name', `${name}:`), ...shown],
      columns: [Object.assign(iconButton('copy', name === undefined ? 'Copy' : `Copy ${name}`, copyValue), { tabIndex: -1 })],
      children: entries.length > 0 ? () => entries.map(([name, value]) => item(name, value, depth + 1)) : undefined,
      expanded: depth === 0 && entries.length <= MAX_EXPANDED,
      copy: copyValue,
    };
  }

  const entries = entriesOf(value);
  const { node } = new Tree(
    'Value',
    entries.length > 0 ? entries.map(([name, value]) => item(name, value, 0)) : [item(undefined, value, 0)],
  );
  node.classList.add('value');
  return node;
}
