import './style.css';
import type { GraphMessage, GraphView } from '../../src/graph/messages';
import type { Graph, GraphScope } from '../../src/protocol';
import { clientIcon, count } from '../../src/wording';
import { button, clientClass, element, icon, iconButton, compact } from '../common/dom';
import { connect } from '../common/host';
import { Drawing } from './drawing';
import { Viewport } from './viewport';

const ZOOM_STEP = 1.25;
const send = connect<GraphView, GraphMessage>(render);
const viewport = new Viewport();
const subject = Object.assign(
  button('subject', () => send({ type: 'pickKey' })),
  { title: 'Centre on Another Key' },
);
const scopeLabels: [GraphScope, string][] = [
  ['key', 'Key'],
  ['file', 'File'],
  ['set', 'All Files'],
];
const scopes = new Map(scopeLabels.map(([scope, label]) => [scope, button('', () => send({ type: 'scope', scope }), label)]));
const filter = Object.assign(element('input'), { placeholder: 'Filter keys', ariaLabel: 'Filter keys', spellcheck: false });
const empty = element('div', 'empty muted');
const legend = element('div', 'legend muted');
const zoomKeys: Record<string, () => void> = {
  '+': () => viewport.zoom(ZOOM_STEP),
  '=': () => viewport.zoom(ZOOM_STEP),
  '-': () => viewport.zoom(1 / ZOOM_STEP),
  '0': fitAll,
};
let shown: GraphView | undefined;
let drawing: Drawing | undefined;

document.body.append(
  element(
    'header',
    'toolbar',
    subject,
    element('span', 'spacer'),
    Object.assign(element('div', 'scopes', ...scopes.values()), { role: 'group', ariaLabel: 'Scope' }),
    filter,
  ),
  viewport.node,
  element(
    'footer',
    'toolbar',
    legend,
    iconButton('zoom-out', 'Zoom Out', zoomKeys['-']!),
    iconButton('zoom-in', 'Zoom In', zoomKeys['+']!),
    iconButton('screen-full', 'Fit', fitAll),
  ),
);
viewport.node.append(empty);
filter.addEventListener('input', () => draw(true));
document.addEventListener('keydown', (event) => {
  if (event.target !== filter && !event.ctrlKey && !event.metaKey) zoomKeys[event.key]?.();
});
// A panel has no size until VS Code has placed it, and changes size when another opens beside it.
new ResizeObserver(fitReadably).observe(viewport.node);

function render(view: GraphView): void {
  if (JSON.stringify(view) === JSON.stringify(shown)) return;
  const moved = view.scope !== shown?.scope || view.subject !== shown.subject;
  shown = view;
  subject.replaceChildren(element('span', 'code clip', view.subject), icon('chevron-down'));
  for (const [scope, control] of scopes) control.ariaPressed = String(scope === view.scope);
  draw(moved);
}

/** Redraws the graph. An edit keeps the pan and zoom, while a new subject or filter sets `refit`. */
function draw(refit: boolean): void {
  if (!shown) return;
  const graph = shown.graph ?? { nodes: [], edges: [], total: 0 };
  const words = filter.value.toLowerCase().split(/\s+/);
  const matches = new Set(graph.nodes.map((node) => node.key).filter((key) => words.every((word) => key.toLowerCase().includes(word))));
  const edges = graph.edges.filter((edge) => matches.has(edge.from) || matches.has(edge.to));
  const kept = new Set([...matches, ...edges.flatMap((edge) => [edge.from, edge.to])]);
  const focused = (document.activeElement as HTMLElement | null)?.dataset.key;

  drawing = new Drawing(
    viewport,
    graph.nodes.filter((node) => kept.has(node.key)),
    edges,
    send,
    refit ? undefined : drawing?.layout.flow,
  );
  for (const key of kept) drawing.rowOf(key)?.classList.toggle('neighbour', !matches.has(key));
  drawing.rowOf(currentKey())?.classList.add('current');
  drawing.setTabStop(focused ?? currentKey());
  if (document.hasFocus()) drawing.rowOf(focused)?.focus();
  empty.hidden = kept.size > 0;
  const emptyText = graph.nodes.length > 0 ? 'No key matches the filter.' : 'There are no keys here.';
  empty.textContent = shown.graph ? emptyText : `${shown.subject} is no longer in the manifests.`;
  renderLegend(graph);
  if (refit) fitReadably();
}

function renderLegend({ nodes, total, center }: Graph): void {
  const clients = [...new Set(nodes.map((node) => node.load ?? node.store))].filter((client) => client !== undefined).sort();
  const size = nodes.length < total ? `${nodes.length} of ${count(total, 'key')}, around ${center}` : count(total, 'key');
  legend.replaceChildren(
    ...compact([
      ...clients.map((client) =>
        element('span', clientClass(client), icon(clientIcon(client), 'tinted'), client === 'State' ? 'Alias' : client),
      ),
      nodes.some((node) => node.cycle) && element('span', 'cycle', icon('sync', 'tinted'), 'Cycle'),
      element('span', 'spacer'),
      Object.assign(element('span', 'size', size), { role: 'status' }),
    ]),
  );
}

function currentKey(): string | undefined {
  return shown?.graph?.center ?? shown?.key;
}

function fitAll(): void {
  if (drawing) viewport.fit(drawing.layout.width, drawing.layout.height);
}

function fitReadably(): void {
  if (drawing) viewport.fit(drawing.layout.width, drawing.layout.height, drawing.boxOf(currentKey()));
}
