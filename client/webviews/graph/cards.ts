// Groups a record's fields into one card. They mostly share their dependencies, so one arrow replaces many.
import type { GraphEdge, GraphNode } from '../../src/protocol';

export interface Card {
  title: string;
  /** The node of the title's key, if it is in the graph. */
  head?: GraphNode;
  fields: GraphNode[];
}

/** An arrow between two cards, with the dependencies that it represents. */
export interface Link {
  from: Card;
  to: Card;
  edges: GraphEdge[];
}

export function toCards(nodes: GraphNode[]): Card[] {
  const parents = new Set(nodes.map((node) => node.parent));
  const cards = new Map<string, Card>();
  for (const node of nodes) {
    const title = parents.has(node.key) ? node.key : (node.parent ?? node.key);
    const card = cards.get(title) ?? { title, fields: [] };
    cards.set(title, card);
    if (title === node.key) card.head = node;
    else card.fields.push(node);
  }
  return [...cards.values()].map(({ title, head, fields }) => {
    if (!head && fields.length === 1) return { title: fields[0]!.key, head: fields[0], fields: [] };
    return { title, head, fields: fields.sort(({ location: a }, { location: b }) => a.line - b.line || a.column - b.column) };
  });
}

export const nodesOf = ({ head, fields }: Card) => (head ? [head, ...fields] : fields);

/** A dependency within one card gets no arrow, unless a placeholder makes it part of a cycle. */
export function linksOf(cards: Card[], edges: GraphEdge[]): Link[] {
  const indexes = new Map(cards.flatMap((card, index) => nodesOf(card).map((node) => [node.key, index])));
  const links = new Map<string, Link>();
  for (const edge of edges) {
    const [from, to] = [indexes.get(edge.from)!, indexes.get(edge.to)!];
    if (from === to && (!edge.cycle || edge.kind === 'child')) continue;
    const link = links.get(`${from} ${to}`) ?? { from: cards[from]!, to: cards[to]!, edges: [] };
    links.set(`${from} ${to}`, link);
    link.edges.push(edge);
  }
  return [...links.values()];
}
