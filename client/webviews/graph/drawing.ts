import type { Point } from '@dagrejs/dagre';
import type { GraphMessage } from '../../src/graph/messages';
import type { GraphEdge, GraphNode } from '../../src/protocol';
import { describeSource, sourceIcon } from '../../src/wording';
import { type Child, clientClass, element, icon, svg } from '../common/dom';
import { type Card, type Link, linksOf, nodesOf, toCards } from './cards';
import { arrange, type Box, type Flow, type Layout, neighbourOf } from './layout';
import type { Viewport } from './viewport';

const directions: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The cards and arrows of one graph. */
export class Drawing {
  readonly layout: Layout;
  private readonly rows = new Map<string, { row: HTMLElement; card: Card }>();
  private readonly arrows = new Map<Link, SVGElement>();

  constructor(
    private readonly viewport: Viewport,
    nodes: GraphNode[],
    private readonly edges: GraphEdge[],
    private readonly send: (message: GraphMessage) => void,
    flow?: Flow,
  ) {
    const cards = toCards(nodes);
    const frames = new Map(cards.map((card) => [card, this.buildCard(card)]));
    const canvas = svg('svg', { 'aria-hidden': 'true' });
    // The cards go into the page first, since the layout needs their sizes.
    viewport.content.replaceChildren(canvas, ...frames.values());
    const sizes = new Map([...frames].map(([card, frame]) => [card, { width: frame.offsetWidth, height: frame.offsetHeight }]));
    this.layout = arrange(sizes, linksOf(cards, edges), flow);
    for (const [card, { x, y, width, height }] of this.layout.boxes) {
      Object.assign(frames.get(card)!.style, { left: `${Math.round(x - width / 2)}px`, top: `${Math.round(y - height / 2)}px` });
    }
    for (const [link, d] of this.layout.paths) {
      this.arrows.set(link, svg('path', { d, class: link.edges.some((edge) => edge.cycle) ? 'edge cycle' : 'edge' }));
    }
    canvas.append(...['arrow', 'arrow-cycle', 'arrow-lit'].map(arrowhead), ...this.arrows.values());
  }

  rowOf(key: string | undefined): HTMLElement | undefined {
    return key === undefined ? undefined : this.rows.get(key)?.row;
  }

  /** The position and size of a key's row in the drawing. */
  boxOf(key: string | undefined): Box | undefined {
    if (key === undefined || !this.rows.has(key)) return undefined;
    const { row, card } = this.rows.get(key)!;
    const box = this.layout.boxes.get(card)!;
    return { ...box, y: box.y - box.height / 2 + row.offsetTop + row.offsetHeight / 2, height: row.offsetHeight };
  }

  /** Makes a key the one that Tab reaches. */
  setTabStop(key: string | undefined): void {
    const stop = this.rowOf(key) ?? [...this.rows.values()][0]?.row;
    for (const { row } of this.rows.values()) row.tabIndex = row === stop ? 0 : -1;
  }

  private buildCard(card: Card): HTMLElement {
    const { title, head, fields } = card;
    const typical = head ?? fields.find((field) => field.load) ?? fields[0]!;
    const heading = [
      icon(head?.cycle ? 'sync' : sourceIcon(typical), 'tinted'),
      element(
        'div',
        'clip',
        element('div', 'key code clip', title),
        element('div', 'source muted', head ? captionOf(head) : sourceOf(typical)),
      ),
    ];
    return element(
      'div',
      `card ${clientClass(typical.load ?? typical.store)}`,
      head ? this.buildRow(card, head, 'head', heading) : element('div', 'head', ...heading),
      ...fields.map((field) =>
        this.buildRow(card, field, 'field', [
          element('span', 'key code clip', field.key.slice(title.length + 1)),
          element('span', 'source muted', captionOf(field, [sourceOf(typical), 'default'])),
        ]),
      ),
    );
  }

  private buildRow(card: Card, node: GraphNode, className: string, content: Child[]): HTMLElement {
    const { key, location } = node;
    const row = element('div', `node ${className} ${node.cycle ? 'cycle' : ''}`, ...content);
    const title = `${key}\nClick to go to it. Double-click to centre the graph on it.`;
    Object.assign(row, { role: 'button', ariaLabel: `${key}, ${captionOf(node)}`, title });
    row.dataset.key = key;
    row.addEventListener('click', () => this.send({ type: 'open', location }));
    row.addEventListener('dblclick', () => this.send({ type: 'center', key, location }));
    row.addEventListener('keydown', (event) => this.onKey(event, card, node));
    row.addEventListener('pointerenter', () => this.highlight(key));
    row.addEventListener('pointerleave', () => this.highlight(undefined));
    row.addEventListener('blur', () => this.highlight(undefined));
    row.addEventListener('focus', () => {
      this.setTabStop(key);
      this.highlight(key);
      if (row.matches(':focus-visible')) this.viewport.bringIntoView(this.boxOf(key)!);
    });
    this.rows.set(key, { row, card });
    return row;
  }

  /** Highlights a key's arrows, and the keys at their other ends. */
  private highlight(key: string | undefined): void {
    const touches = (edge: GraphEdge) => edge.from === key || edge.to === key;
    const ends = new Set(this.edges.filter(touches).flatMap((edge) => [edge.from, edge.to]));
    for (const [link, arrow] of this.arrows) arrow.classList.toggle('lit', link.edges.some(touches));
    for (const [other, { row }] of this.rows) row.classList.toggle('lit', ends.has(other));
  }

  private onKey(event: KeyboardEvent, card: Card, node: GraphNode): void {
    const { key, location } = node;
    const direction = directions[event.key];
    if (event.key === 'Enter') this.send({ type: event.ctrlKey || event.metaKey ? 'evaluate' : 'open', key, location });
    else if (event.key === ' ') this.send({ type: 'center', key, location });
    else if (direction) this.rowOf(this.next(card, node, direction)?.key)?.focus();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private next(card: Card, node: GraphNode, direction: Point): GraphNode | undefined {
    const own = nodesOf(card);
    const within = direction.y === 0 ? undefined : own[own.indexOf(node) + direction.y];
    const neighbour = neighbourOf(this.layout, card, direction);
    return within ?? (neighbour && nodesOf(neighbour).at(direction.y < 0 ? -1 : 0));
  }
}

const sourceOf = (node: GraphNode) => (node.input ? 'request input' : describeSource(node));

/** A node's caption. Sources in `omitted` are left out, because the card already implies them. */
function captionOf(node: GraphNode, omitted: string[] = []): string {
  return [!omitted.includes(sourceOf(node)) && sourceOf(node), node.cycle && 'on a cycle'].filter(Boolean).join(' · ');
}

function arrowhead(id: string): SVGElement {
  const marker = svg('marker', {
    id,
    viewBox: '0 0 8 8',
    refX: '8',
    refY: '4',
    markerWidth: '7',
    markerHeight: '7',
    markerUnits: 'userSpaceOnUse',
    orient: 'auto',
  });
  marker.append(svg('path', { d: 'M0,0L8,4L0,8z' }));
  return marker;
}
