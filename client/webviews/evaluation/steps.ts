// Turns a trace into a tree and counts its calls. This module does not use the DOM.
import type { TraceStep } from '../../src/protocol';
import { count } from '../../src/wording';

export interface StepNode {
  step: TraceStep;
  children: StepNode[];
}

const MIN_GROUP_SIZE = 3;
const MAX_NAMED_KEYS = 3;

export const isCall = ({ action }: TraceStep) => ['store-read', 'load', 'store-write', 'store-delete'].includes(action);
export const isWrite = ({ action }: TraceStep) => action === 'store-write' || action === 'store-delete';
const isIo = (step: TraceStep) => isCall(step) && step.client !== 'Env' && step.client !== 'InMemory';
export const hasFailed = ({ outcome }: TraceStep) => outcome === 'error';

/** Builds the tree. A step's parent is the last `get` with a lower depth, or with the same depth and key. */
export function nest(trace: TraceStep[]): StepNode[] {
  const roots: StepNode[] = [];
  const open: StepNode[] = [];
  const isParentOf = ({ step: get }: StepNode, step: TraceStep) =>
    get.depth < step.depth || (get.depth === step.depth && step.action !== 'get' && get.key === step.key);
  for (const step of trace) {
    open.length = open.findLastIndex((parent) => isParentOf(parent, step)) + 1;
    const node = { step, children: [] };
    (open.at(-1)?.children ?? roots).push(node);
    if (step.action === 'get') open.push(node);
  }
  return roots;
}

/** Whether a step is an error, a warning or an I/O call. Other steps, such as variables and defaults, start collapsed. */
export function isNotable(step: TraceStep): boolean {
  return hasFailed(step) || warnedKeys(step).length > 0 || isIo(step);
}

/** The rows for a key's steps. A value that is read twice is shown once, and consecutive keys without notable steps are grouped into one row. */
export function rowsOf({ step: parent, children }: StepNode): (StepNode | StepNode[])[] {
  const seen = new Set<string>();
  const steps = children.filter(({ step }) => {
    // A key's own default is shown as a tag on its row instead.
    if (step.action === 'default') return step.key !== parent.key;
    const isRepeat = (step.action === 'input' || step.action === 'cache') && seen.has(step.key);
    seen.add(step.key);
    return !isRepeat;
  });
  if (!steps.some((node) => containsStep(node, isNotable))) return steps;

  const isGroupable = (node?: StepNode) =>
    node !== undefined && ['get', 'cache'].includes(node.step.action) && !containsStep(node, isNotable);
  const runs: StepNode[][] = [];
  steps.forEach((node, index) => (isGroupable(node) && isGroupable(steps[index - 1]) ? runs.at(-1)!.push(node) : runs.push([node])));
  return runs.flatMap((run): (StepNode | StepNode[])[] => (run.length >= MIN_GROUP_SIZE ? [run] : run));
}

export function containsStep(node: StepNode, test: (step: TraceStep) => boolean): boolean {
  return test(node.step) || node.children.some((child) => containsStep(child, test));
}

export const totalMs = (trace: TraceStep[]) => trace.reduce((end, step) => Math.max(end, step.startMs + step.ms), 0);

export function duration(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(2)} s`;
  return ms < 0.1 ? '<0.1 ms' : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;
}

/** Counts the I/O calls in a trace: "2 queries", "1 store hit". */
export function callCounts(trace: TraceStep[]): string[] {
  const calls = trace.filter(isIo);
  const loads = calls.filter((step) => step.action === 'load');
  const reads = calls.filter((step) => step.action === 'store-read');
  const queries = loads.filter((step) => step.client === 'Db').length;
  const requests = loads.filter((step) => step.client === 'HTTP').length;
  const hits = reads.filter((step) => step.outcome === 'hit').length;
  const writes = calls.filter(isWrite);
  const skipped = writes.filter((step) => step.outcome === 'dry-run').length;
  const tallies: [number, string, string?][] = [
    [queries, 'query', 'queries'],
    [requests, 'request'],
    [loads.length - queries - requests, 'load'],
    [hits, 'store hit'],
    [reads.length - hits, 'store miss', 'store misses'],
    [writes.length - skipped, 'write'],
    [skipped, 'skipped write'],
  ];
  return tallies.filter(([n]) => n > 0).map((tally) => count(...tally));
}

/** The key of each warning in a step. */
function warnedKeys({ action, key, missing = [] }: TraceStep): string[] {
  return action === 'warning' ? [key] : missing.filter((value) => value.warning).map((value) => value.key);
}

/** Counts a trace's warnings and names their keys: "2 warnings: shop.plan, shop.seats". Undefined if there are none. */
export function warningSummary(trace: TraceStep[]): string | undefined {
  const all = trace.flatMap(warnedKeys);
  const keys = [...new Set(all)];
  const more = keys.length > MAX_NAMED_KEYS ? ` and ${count(keys.length - MAX_NAMED_KEYS, 'more key')}` : '';
  return all.length > 0 ? `${count(all.length, 'warning')}: ${keys.slice(0, MAX_NAMED_KEYS).join(', ')}${more}` : undefined;
}

/** The word for a call's outcome. A load is not a cache, so it never hits or misses. Undefined if a load simply worked. */
export function outcomeText({ action, outcome, missing }: TraceStep): string | undefined {
  if (action === 'load' && outcome === 'miss') return 'not found';
  if (action === 'load' && outcome === 'hit') return missing ? 'incomplete' : undefined;
  return outcome?.replace('-', ' ');
}

/** The loads that ran at the same time as another load. */
export function parallelLoads(trace: TraceStep[]): Set<TraceStep> {
  const parallel = new Set<TraceStep>();
  const endOf = (step: TraceStep) => step.startMs + step.ms;
  let last: TraceStep | undefined;
  for (const load of trace.filter((step) => step.action === 'load' && isIo(step)).sort((a, b) => a.startMs - b.startMs)) {
    // Times are rounded to a microsecond, so a load can seem to start just before the previous one ends.
    if (last && load.startMs < endOf(last) - 0.002) parallel.add(last).add(load);
    if (!last || endOf(load) > endOf(last)) last = load;
  }
  return parallel;
}
