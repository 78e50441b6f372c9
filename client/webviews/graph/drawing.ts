import type { GraphMessage } from '../../src/graph/messages';
import type { GraphEdge, GraphNode } from '../../src/protocol';
import { describeSource, sourceIcon } from '../../src/wording';
import { clientClass, element, icon, svg } from '../shared/dom';
import { arrange, type Box, type Layout } from './layout';
import type { Viewport } from './viewport';

const directions: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The boxes and arrows of one graph. */
export class Drawing {
  readonly layout: Layout;
  private readonly boxes = new Map<string, HTMLElement>();
  private readonly arrows = new Map<GraphEdge, SVGElement>();

  constructor(
    private readonly viewport: Viewport,
    nodes: GraphNode[],
    edges: GraphEdge[],
    private readonly send: (message: GraphMessage) => void,
  ) {
    for (const node of nodes) this.boxes.set(node.key, this.buildBox(node));
    const canvas = svg('svg', { 'aria-hidden': 'true' });
    // The boxes go into the page first, since the layout needs their sizes.
    viewport.content.replaceChildren(canvas, ...this.boxes.values());
    this.layout = arrange(new Map([...this.boxes].map(([key, box]) => [key, { width: box.offsetWidth, height: box.offsetHeight }])), edges);
    for (const [key, { x, y, width, height }] of this.layout.boxes) {
      Object.assign(this.boxes.get(key)!.style, { left: `${Math.round(x - width / 2)}px`, top: `${Math.round(y - height / 2)}px` });
    }
    for (const [edge, d] of this.layout.paths) this.arrows.set(edge, svg('path', { d, class: `edge ${edge.kind} ${edge.cycle ? 'cycle' : ''}` }));
    canvas.append(...['arrow', 'arrow-cycle', 'arrow-lit'].map(arrowhead), ...this.arrows.values());
  }

  boxOf(key: string | undefined): HTMLElement | undefined {
    return key === undefined ? undefined : this.boxes.get(key);
  }

  /** Makes a box the one that Tab reaches. */
  setTabStop(key: string | undefined): void {
    const stop = this.boxOf(key) ?? [...this.boxes.values()][0];
    for (const box of this.boxes.values()) box.tabIndex = box === stop ? 0 : -1;
  }

  private buildBox(node: GraphNode): HTMLElement {
    const { key, location: place } = node;
    const source = [node.input ? 'request input' : describeSource(node), node.cycle && 'on a cycle'].filter(Boolean).join(' · ');
    const box = element('div', `node ${clientClass(node.load ?? node.store)} ${node.cycle ? 'cycle' : ''}`,
      icon(node.cycle ? 'sync' : sourceIcon(node), 'tinted'),
      element('div', 'clip', element('div', 'key code clip', key), source && element('div', 'source muted', source)));
    Object.assign(box, { role: 'button', ariaLabel: `${key}, ${source}`, title: `${key}\nClick to go to it. Double-click to centre the graph on it.` });
    box.dataset.key = key;
    box.addEventListener('click', () => this.send({ type: 'open', place }));
    box.addEventListener('dblclick', () => this.send({ type: 'center', key, place }));
    box.addEventListener('keydown', (event) => this.onKey(event, node));
    box.addEventListener('pointerenter', () => this.light(key));
    box.addEventListener('pointerleave', () => this.light(undefined));
    box.addEventListener('blur', () => this.light(undefined));
    box.addEventListener('focus', () => {
      this.setTabStop(key);
      this.light(key);
      if (box.matches(':focus-visible')) this.viewport.bringIntoView(this.layout.boxes.get(key)!);
    });
    return box;
  }

  private light(key: string | undefined): void {
    for (const [edge, arrow] of this.arrows) arrow.classList.toggle('lit', edge.from === key || edge.to === key);
  }

  private onKey(event: KeyboardEvent, { key, location: place }: GraphNode): void {
    const direction = directions[event.key];
    if (event.key === 'Enter') this.send({ type: event.ctrlKey || event.metaKey ? 'evaluate' : 'open', key, place });
    else if (event.key === ' ') this.send({ type: 'center', key, place });
    else if (direction) this.boxOf(this.nearest(this.layout.boxes.get(key)!, direction))?.focus();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Left and right stay in the row, and up and down go to the next row, so every box can be reached. */
  private nearest(from: Box, [dx, dy]: [number, number]): string | undefined {
    const distance = (to: Box) => Math.abs(to.y - from.y) * 1e6 + Math.abs(to.x - from.x);
    return [...this.layout.boxes]
      .filter(([, to]) => (dy === 0 ? Math.abs(to.y - from.y) < 1 && (to.x - from.x) * dx > 0 : (to.y - from.y) * dy >= 1))
      .sort(([, a], [, b]) => distance(a) - distance(b))[0]?.[0];
  }
}

function arrowhead(id: string): SVGElement {
  const marker = svg('marker', {
    id, viewBox: '0 0 8 8', refX: '8', refY: '4', markerWidth: '7', markerHeight: '7', markerUnits: 'userSpaceOnUse', orient: 'auto',
  });
  marker.append(svg('path', { d: 'M0,0L8,4L0,8z' }));
  return marker;
}
