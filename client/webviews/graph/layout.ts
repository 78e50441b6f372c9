import { Graph, layout, type Point } from '@dagrejs/dagre';
import type { GraphEdge } from '../../src/protocol';

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Layout {
  width: number;
  height: number;
  /** `x` and `y` are the centre. */
  boxes: Map<string, Box>;
  paths: Map<GraphEdge, string>;
}

/** Lays the keys out in the direction that data flows: what a key depends on lies above it. */
export function arrange(sizes: Map<string, { width: number; height: number }>, edges: GraphEdge[]): Layout {
  const graph = new Graph({ multigraph: true }).setGraph({ rankdir: 'TB', nodesep: 14, edgesep: 10, ranksep: 36, marginx: 16, marginy: 16 });
  // dagre keeps nodes in plain objects, where a key named "constructor" would not be safe.
  const ids = new Map([...sizes.keys()].map((key, index) => [key, `n${index}`]));
  const boxes = new Map([...sizes].map(([key, size]) => [key, { ...size, x: 0, y: 0 }]));
  const routes = new Map(edges.map((edge) => [edge, { points: [] as Point[] }]));
  for (const [key, box] of boxes) graph.setNode(ids.get(key)!, box);
  [...routes].forEach(([edge, route], index) => graph.setEdge(ids.get(edge.to)!, ids.get(edge.from)!, route, `e${index}`));
  if (boxes.size > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return { width, height, boxes, paths: new Map([...routes].map(([edge, { points }]) => [edge, curveThrough(points)])) };
}

/** Rounds each corner of a polyline. */
function curveThrough(points: Point[]): string {
  return points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before) return `M${point.x},${point.y}`;
    if (!after) return `L${point.x},${point.y}`;
    const middle = (other: Point) => `${(point.x + other.x) / 2},${(point.y + other.y) / 2}`;
    return `L${middle(before)}Q${point.x},${point.y} ${middle(after)}`;
  }).join('');
}
