import type { Place, TraceStep } from '../../src/protocol';
import { preview } from '../../src/values';
import { clientIcon } from '../../src/wording';
import { type Child, clientClass, element, icon } from '../shared/dom';
import { Tree, type TreeItem } from '../shared/tree';
import { duration, hasFailed, holdsAny, isCall, nest, type StepNode, totalMs } from './steps';

const origins = new Map([['cache', 'cached'], ['input', 'input'], ['default', 'default'], ['alias', 'alias']]);

export function waterfall(trace: TraceStep[], open: (place: Place) => void, copy: (text: string) => void): HTMLElement {
  const total = totalMs(trace) || 1;

  function item(node: StepNode, level: number): TreeItem {
    const { step } = node;
    // That a key took its own default is a tag on its row, and no row of its own.
    const children = node.children.filter((child) => child.step.key !== step.key || child.step.action !== 'default');
    const origin = origins.get(children.length < node.children.length ? 'default' : step.action);
    const bar = element('span', 'bar');
    bar.style.left = `${(100 * step.startMs) / total}%`;
    bar.style.width = `${(100 * step.ms) / total}%`;
    return {
      className: `step ${step.action} ${isCall(step) ? clientClass(step.client) : ''} ${hasFailed(step) ? 'failed' : ''}`,
      title: [step.key, step.target].filter(Boolean).join('\n'),
      content: isCall(step) ? callContent(step) : step.action === 'warning' ? warningContent(step) : keyContent(step, origin),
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
      tag(origin),
      step.outcome === 'miss' && tag('no value', 'miss'),
      step.value !== undefined && !isAlias && element('span', 'result code muted clip', preview(step.value))),
  ];
}

function callContent(step: TraceStep): Child[] {
  const isQuery = step.client === 'Db';
  const verb = step.action === 'load' ? (isQuery ? 'query' : 'load') : step.action.replace('store-', '');
  const parameters = step.parameters?.map((value, index) => `${index + 1}: ${preview(value)}`).join(', ');
  return [
    icon(clientIcon(step.client ?? ''), 'tinted'),
    element('div', 'lines',
      element('span', 'line', element('span', 'verb', `${step.client} ${verb}`), !isQuery && element('span', 'target code clip', step.target), outcomeTag(step)),
      isQuery && element('div', 'detail code', step.target),
      parameters && element('div', 'detail code muted', `parameters ${parameters}`),
      step.message && element('div', 'detail muted', step.message)),
  ];
}

function outcomeTag({ action, outcome }: TraceStep): Child {
  if (action === 'load' && outcome === 'hit') return undefined;
  return tag(outcome?.replace('-', ' '), outcome);
}

function warningContent(step: TraceStep): Child[] {
  return [icon('warning', 'tinted'), element('div', 'lines', step.message)];
}
