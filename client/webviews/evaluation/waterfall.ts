import type { Place, TraceStep } from '../../src/protocol';
import { preview } from '../../src/values';
import { clientIcon } from '../../src/wording';
import { type Child, clientClass, element, icon } from '../shared/dom';
import { Tree, type TreeItem } from '../shared/tree';
import { duration, hasFailed, holdsAny, isCall, isWrite, nest, type StepNode, totalMs } from './steps';

/** Steps that say only where a key's value came from. Alone under a key, they become a tag on its row. */
const origins = new Map([['cache', 'cached'], ['input', 'input'], ['default', 'default']]);

export function waterfall(trace: TraceStep[], wrote: boolean, open: (place: Place) => void, copy: (text: string) => void): HTMLElement {
  const total = totalMs(trace) || 1;

  function item(node: StepNode, level: number): TreeItem {
    const { step } = node;
    const only = node.children.length === 1 ? origins.get(node.children[0]!.step.action) : undefined;
    const children = only ? [] : node.children.filter((child) => !(child.step.key === step.key && child.step.action === 'default'));
    const origin = only ?? (children.length < node.children.length ? 'default' : step.action === 'get' ? undefined : origins.get(step.action));
    const bar = element('span', 'bar');
    bar.style.left = `${(100 * step.startMs) / total}%`;
    bar.style.width = `${(100 * step.ms) / total}%`;
    return {
      className: `step ${step.action} ${isCall(step) ? clientClass(step.client) : ''} ${hasFailed(step) ? 'failed' : ''}`,
      title: [step.key, step.target].filter(Boolean).join('\n'),
      content: isCall(step) ? callContent(step, wrote) : step.action === 'warning' ? warningContent(step) : keyContent(step, origin),
      columns: [element('span', 'track', bar), element('span', 'time muted', step.action === 'warning' ? '' : duration(step.ms))],
      children: children.length > 0 ? () => children.map((child) => item(child, level + 1)) : undefined,
      expanded: level === 0 || holdsAny(node, deservesNotice),
      activate: step.location && (() => open(step.location!)),
      copy: () => copy(step.target ?? step.key),
    };
  }

  const { node } = new Tree('Trace', nest(trace).map((root) => item(root, 0)));
  node.classList.add('waterfall');
  return node;
}

/** What costs time or went wrong starts unfolded. Variables and defaults stay out of the way. */
function deservesNotice(step: TraceStep): boolean {
  return hasFailed(step) || step.action === 'warning' || (isCall(step) && step.client !== 'Env' && step.client !== 'InMemory');
}

function tag(text: string | undefined, tone = ''): Child {
  return text && element('span', `tag ${tone}`, text);
}

function keyContent(step: TraceStep, origin?: string): Child[] {
  const isAlias = step.action === 'alias';
  return [
    icon(hasFailed(step) ? 'error' : isAlias ? 'arrow-swap' : 'symbol-field', 'tinted'),
    element('span', 'line',
      element('span', 'key code clip', isAlias ? (step.target ?? step.key) : step.key),
      tag(isAlias ? 'alias' : origin),
      step.outcome === 'miss' && tag('no value', 'miss'),
      step.value !== undefined && !isAlias && element('span', 'result code muted clip', preview(step.value))),
  ];
}

function callContent(step: TraceStep, wrote: boolean): Child[] {
  const isQuery = step.client === 'Db';
  const verb = step.action === 'load' ? (isQuery ? 'query' : 'load') : step.action.replace('store-', '');
  const skipped = isWrite(step) && !wrote && step.client !== 'InMemory';
  const outcome = hasFailed(step) ? tag('failed', 'error') : isWrite(step) ? skipped && tag('dry run') : readOutcome(step);
  const parameters = step.parameters?.map((value, index) => `${index + 1}: ${preview(value)}`).join(', ');
  return [
    icon(clientIcon(step.client ?? ''), 'tinted'),
    element('div', 'lines',
      element('span', 'line', element('span', 'verb', `${step.client} ${verb}`), !isQuery && element('span', 'target code clip', step.target), outcome),
      isQuery && element('div', 'detail code', step.target),
      parameters && element('div', 'detail code muted', `parameters ${parameters}`),
      step.message && element('div', 'detail muted', step.message)),
  ];
}

function readOutcome({ action, outcome }: TraceStep): Child {
  if (outcome === 'hit') return action === 'store-read' && tag('hit', 'hit');
  return outcome !== 'ok' && tag(outcome?.replaceAll('-', ' '), 'miss');
}

function warningContent(step: TraceStep): Child[] {
  return [icon('warning', 'tinted'), element('div', 'lines', step.message)];
}
