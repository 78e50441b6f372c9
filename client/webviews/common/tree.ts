import { type Child, element, icon } from './dom';

export interface TreeItem {
  /** The row's content, after the expand/collapse arrow. */
  content: Child[];
  /** Cells at the end of the row, which are not indented. */
  columns?: Child[];
  className?: string;
  title?: string;
  /** Returns the child rows. Called when the row is first expanded. */
  children?: () => TreeItem[];
  expanded?: boolean;
  /** Handles a click or Enter. Without it, they expand or collapse the row. */
  activate?: () => void;
  copy?: () => void;
}

interface Row {
  item: TreeItem;
  level: number;
  body: HTMLElement;
}

const PAGE_SIZE = 200;

/** A collapsible tree with the same keyboard handling as VS Code's trees. It builds only expanded rows, one page at a time. */
export class Tree {
  readonly node = Object.assign(element('div', 'tree'), { role: 'tree' });
  private readonly rows = new WeakMap<Element, Row>();
  private current?: HTMLElement;

  constructor(label: string, items: TreeItem[]) {
    this.node.ariaLabel = label;
    this.node.append(...this.build(items, 1));
    this.current = this.lines()[0];
    if (this.current) this.current.tabIndex = 0;
    this.node.addEventListener('keydown', (event) => this.onKey(event));
  }

  private build(items: TreeItem[], level: number): HTMLElement[] {
    const nodes = items.slice(0, PAGE_SIZE).map((item) => this.buildRow(item, level));
    if (items.length <= PAGE_SIZE) return nodes;
    const more = this.buildRow(
      {
        content: [element('span', 'link', `Show more (${(items.length - PAGE_SIZE).toLocaleString('en')})`)],
        activate: () => {
          const next = this.build(items.slice(PAGE_SIZE), level);
          more.replaceWith(...next);
          this.focus(next[0]?.firstElementChild);
        },
      },
      level,
    );
    return [...nodes, more];
  }

  private buildRow(item: TreeItem, level: number): HTMLElement {
    const twistie = item.children ? icon('chevron-down', 'twistie') : element('span', 'twistie');
    const line = element('div', `row ${item.className ?? ''}`, element('div', 'cell', twistie, ...item.content), ...(item.columns ?? []));
    const body = element('div');
    Object.assign(line, { role: 'treeitem', tabIndex: -1, ariaLevel: String(level), title: item.title ?? '' });
    line.style.setProperty('--level', String(level - 1));
    line.addEventListener('click', (event) => {
      this.focus(line);
      // Ignore the click that ends a text selection.
      if (getSelection()?.isCollapsed === false) return;
      if (item.activate && event.target !== twistie) item.activate();
      else this.setExpanded(line, line.ariaExpanded === 'false');
    });
    this.rows.set(line, { item, level, body });
    this.setExpanded(line, item.expanded ?? false);
    return element('div', '', line, body);
  }

  private setExpanded(line: HTMLElement, open: boolean): void {
    const row = this.rows.get(line);
    if (!row?.item.children) return;
    if (open && !row.body.hasChildNodes()) row.body.append(...this.build(row.item.children(), row.level + 1));
    row.body.hidden = !open;
    line.ariaExpanded = String(open);
  }

  private lines(): HTMLElement[] {
    return [...this.node.querySelectorAll<HTMLElement>('.row')].filter((line) => !line.closest('[hidden]'));
  }

  private focus(line: Element | null | undefined): void {
    if (!(line instanceof HTMLElement) || !this.rows.has(line)) return;
    if (this.current) this.current.tabIndex = -1;
    this.current = line;
    line.tabIndex = 0;
    line.focus();
  }

  private onKey(event: KeyboardEvent): void {
    const line = event.target as HTMLElement;
    const item = this.rows.get(line)?.item;
    if (!item) return;
    const lines = this.lines();
    const index = lines.indexOf(line);
    const toggle = () => this.setExpanded(line, line.ariaExpanded === 'false');
    const parent = line.parentElement?.parentElement?.previousElementSibling;
    const plain: Record<string, () => void> = {
      ArrowDown: () => this.focus(lines[index + 1]),
      ArrowUp: () => this.focus(lines[index - 1]),
      Home: () => this.focus(lines[0]),
      End: () => this.focus(lines.at(-1)),
      ArrowRight: () => (line.ariaExpanded === 'true' ? this.focus(lines[index + 1]) : this.setExpanded(line, true)),
      ArrowLeft: () => (line.ariaExpanded === 'true' ? this.setExpanded(line, false) : this.focus(parent)),
      Enter: item.activate ?? toggle,
      ' ': toggle,
    };
    const copies = event.key === 'c' && getSelection()?.isCollapsed !== false;
    const action = event.ctrlKey || event.metaKey ? copies && item.copy : !event.altKey && plain[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}
