import { Graph, layout, type Point } from '@dagrejs/dagre';
import type { Card, Link } from './cards';

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are the centre. */
export type Box = Point & Size;

/** The layout direction: top to bottom, or left to right. */
export type Flow = 'TB' | 'LR';

export interface Layout extends Size {
  flow: Flow;
  boxes: Map<Card, Box>;
  paths: Map<Link, string>;
}

const MAX_VERTICAL_LAYOUT_WIDTH = 1400;

/** Lays out top to bottom, which suits a panel beside the editor, or left to right if that would be too wide. */
export function arrange(sizes: Map<Card, Size>, links: Link[], flow?: Flow): Layout {
  const first = arrangeAlong(flow ?? 'TB', sizes, links);
  return !flow && first.width > Math.max(MAX_VERTICAL_LAYOUT_WIDTH, 2 * first.height) ? arrangeAlong('LR', sizes, links) : first;
}

function arrangeAlong(flow: Flow, sizes: Map<Card, Size>, links: Link[]): Layout {
  const spacing = flow === 'TB' ? { nodesep: 20, ranksep: 36 } : { nodesep: 8, ranksep: 64 };
  const graph = new Graph().setGraph({ rankdir: flow, ...spacing, edgesep: 12, marginx: 16, marginy: 16 });
  const ids = new Map([...sizes.keys()].map((card, index) => [card, `n${index}`]));
  const boxes = new Map([...sizes].map(([card, size]) => [card, { ...size, x: 0, y: 0 }]));
  const routes = new Map(links.map((link) => [link, { points: [] as Point[] }]));
  for (const [card, box] of boxes) graph.setNode(ids.get(card)!, box);
  for (const [link, route] of routes) {
    if (link.from !== link.to) graph.setEdge(ids.get(link.to)!, ids.get(link.from)!, route);
  }
  if (boxes.size > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph() as Partial<Size>;
  const paths = new Map(
    [...routes].map(([link, { points }]) => [link, link.from === link.to ? loopOn(boxes.get(link.from)!) : curveThrough(points)]),
  );
  return { flow, width, height, boxes, paths };
}

/** The path of an arrow from a box to itself. dagre would draw it as a spike. */
function loopOn({ x, y, width }: Box): string {
  return `M${x + width / 2},${y - 9}c22,-8 22,26 0,18`;
}

/** The card that an arrow key moves to: on the same rank across the flow, or on the next rank along it, so every card is reachable. */
export function neighbourOf({ flow, boxes }: Layout, card: Card, direction: Point): Card | undefined {
  const [along, across] = flow === 'TB' ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const from = boxes.get(card)!;
  const ahead = (to: Box, axis: 'x' | 'y') => (to[axis] - from[axis]) * direction[axis] >= 1;
  const distance = (to: Box) => Math.round(Math.abs(to[along] - from[along])) * 1e6 + Math.abs(to[across] - from[across]);
  return [...boxes]
    .filter(([, to]) => ahead(to, along) || (Math.abs(to[along] - from[along]) < 1 && ahead(to, across)))
    .sort(([, a], [, b]) => distance(a) - distance(b))[0]?.[0];
}

/** Rounds each corner of a polyline. */
function curveThrough(points: Point[]): string {
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before) return `M${point.x},${point.y}`;
      if (!after) return `L${point.x},${point.y}`;
      const middle = (other: Point) => `${(point.x + other.x) / 2},${(point.y + other.y) / 2}`;
      return `L${middle(before)}Q${point.x},${point.y} ${middle(after)}`;
    })
    .join('');
}
