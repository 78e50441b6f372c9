import type { EvaluationResult, MissingValue, SourceLocation, TraceStep } from '../../src/protocol';
import { preview } from '../../src/values';
import { clientIcon } from '../../src/wording';
import { type Child, clientClass, element, icon, renderMessage } from '../common/dom';
import { Tree, type TreeItem } from '../common/tree';
import {
  isNotable,
  duration,
  hasFailed,
  containsStep,
  isCall,
  isWrite,
  nest,
  outcomeText,
  parallelLoads,
  rowsOf,
  type StepNode,
  totalMs,
} from './steps';

const origins = new Map([
  ['cache', 'cached'],
  ['input', 'input'],
  ['default', 'default'],
  ['alias', 'alias'],
  ['convert', 'converted'],
]);

export function waterfall(
  { trace, error }: EvaluationResult,
  open: (location: SourceLocation) => void,
  copy: (text: string) => void,
): HTMLElement {
  const total = totalMs(trace) || 1;
  const parallel = parallelLoads(trace);

  function timing(startMs: number, ms: number): Child[] {
    const bar = element('span', 'bar');
    bar.style.left = `${(100 * startMs) / total}%`;
    bar.style.width = `${(100 * ms) / total}%`;
    return [element('span', 'track', bar), element('span', 'time muted', duration(ms))];
  }

  function rowContent({ step, children }: StepNode, parent?: TraceStep): Child[] {
    // The notice above the trace already shows the error's message.
    if (isCall(step)) return callContent(step, parallel.has(step), step.message === error?.reason ? undefined : step.message);
    if (step.action === 'warning') return warningContent(step);
    const origin = children.find((child) => child.step.key === step.key && child.step.action === 'default')?.step ?? step;
    return keyContent(step, parent, origin.computed ? 'computed' : origins.get(origin.action));
  }

  function item(node: StepNode, parent?: TraceStep): TreeItem {
    const { step } = node;
    const rows = rowsOf(node);
    return {
      className: `step ${step.action} ${isCall(step) ? clientClass(step.client) : ''} ${hasFailed(step) ? 'failed' : ''}`,
      title: [step.key, step.target].filter(Boolean).join('\n'),
      content: rowContent(node, parent),
      columns: timing(step.startMs, step.ms),
      children: rows.length > 0 ? () => rows.map((row) => (Array.isArray(row) ? list(row, step) : item(row, step))) : undefined,
      expanded: !parent || containsStep(node, isNotable),
      activate: step.location && (() => open(step.location!)),
      copy: () => copy(step.target ?? step.key),
    };
  }

  function list(nodes: StepNode[], parent: TraceStep): TreeItem {
    const steps = nodes.map((node) => node.step);
    const names = steps.map((step) => relativeName(parent, step)).join(', ');
    return {
      className: 'step',
      title: names,
      content: [icon('ellipsis', 'tinted'), element('span', 'line', element('span', 'code muted clip', names))],
      columns: timing(steps[0]!.startMs, totalMs(steps) - steps[0]!.startMs),
      children: () => nodes.map((node) => item(node, parent)),
    };
  }

  const { node } = new Tree(
    'Trace',
    nest(trace).map((root) => item(root)),
  );
  node.classList.add('waterfall');
  return node;
}

/** A step's key, relative to its parent's key if it is a descendant of it. */
function relativeName(parent: TraceStep | undefined, { key }: TraceStep): string {
  return parent && key.startsWith(`${parent.key}.`) ? key.slice(parent.key.length + 1) : key;
}

function tag(text: string | undefined, tone = ''): Child {
  return text && element('span', `tag ${tone}`, text);
}

function keyContent(step: TraceStep, parent?: TraceStep, origin?: string): Child[] {
  const isAlias = step.action === 'alias';
  const keyIcon = isAlias ? 'arrow-swap' : 'symbol-field';
  return [
    icon(hasFailed(step) ? 'error' : keyIcon, 'tinted'),
    element(
      'span',
      'line',
      element('span', 'key code clip', isAlias ? (step.target ?? step.key) : relativeName(parent, step)),
      tag(origin),
      step.outcome === 'miss' && tag('no value', 'miss'),
      step.value !== undefined && !isAlias && element('span', 'result code muted clip', preview(step.value)),
    ),
  ];
}

function callContent(step: TraceStep, isParallel: boolean, message?: string): Child[] {
  const isQuery = step.client === 'Db';
  const loadVerb = isQuery ? 'query' : 'load';
  const verb = step.action === 'load' ? loadVerb : step.action.replace('store-', '');
  const parameters = step.parameters?.map((value) => preview(value)).join(', ');
  // The message of a successful call is only a TTL or a number of rows, which is short enough to share the line.
  const isBrief = (isWrite(step) || Array.isArray(step.value)) && !hasFailed(step);
  return [
    icon(clientIcon(step.client ?? ''), 'tinted'),
    element(
      'div',
      'lines',
      element(
        'span',
        'line',
        element('span', 'verb', `${step.client} ${verb}`),
        !isQuery && element('span', 'target code clip', step.target),
        tag(outcomeText(step), toneOf(step)),
        isParallel && tag('parallel'),
        isBrief && element('span', 'result note muted clip', message),
      ),
      isQuery && element('div', 'detail code', step.target),
      parameters && element('div', 'detail code muted', `with ${parameters}`),
      message && !isBrief && element('div', 'detail muted', ...renderMessage(message)),
      ...(step.missing ?? []).map(missingLine),
    ),
  ];
}

function toneOf({ outcome, missing }: TraceStep): string | undefined {
  if (!missing) return outcome;
  return missing.some((value) => value.warning) ? 'miss' : undefined;
}

function missingLine({ key, message, warning }: MissingValue): HTMLElement {
  return element('div', `detail missing ${warning ? 'warns' : 'muted'}`, warning && icon('warning'), ...aboutKey(key, message));
}

function warningContent(step: TraceStep): Child[] {
  return [icon('warning', 'tinted'), element('div', 'lines', ...aboutKey(step.key, step.message ?? ''))];
}

function aboutKey(key: string, message: string): Child[] {
  return [element('span', 'code', key), ': ', ...renderMessage(message)];
}
