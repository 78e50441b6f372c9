// A trace as a tree, and what it cost. No DOM here.
import type { TraceStep } from '../../src/protocol';
import { count } from '../../src/wording';

export interface StepNode {
  step: TraceStep;
  children: StepNode[];
}

const FOLDED_RUN = 3;

export const isCall = ({ action }: TraceStep) => ['store-read', 'load', 'store-write', 'store-delete'].includes(action);
export const isWrite = ({ action }: TraceStep) => action === 'store-write' || action === 'store-delete';
export const hasFailed = ({ outcome }: TraceStep) => outcome === 'error';

/** A step lies under the last `get` that is less deep, or that is as deep and of its own key. */
export function nest(trace: TraceStep[]): StepNode[] {
  const roots: StepNode[] = [];
  const open: StepNode[] = [];
  const holds = ({ step: get }: StepNode, step: TraceStep) =>
    get.depth < step.depth || (get.depth === step.depth && step.action !== 'get' && get.key === step.key);
  for (const step of trace) {
    open.length = open.findLastIndex((parent) => holds(parent, step)) + 1;
    const node = { step, children: [] };
    (open.at(-1)?.children ?? roots).push(node);
    if (step.action === 'get') open.push(node);
  }
  return roots;
}

/** What costs time or went wrong. Variables and defaults stay out of the way. */
export function deservesNotice(step: TraceStep): boolean {
  return hasFailed(step) || step.action === 'warning' || (isCall(step) && step.client !== 'Env' && step.client !== 'InMemory');
}

/** A key's steps as rows. A value that it reads twice shows once, and a run of quiet keys among notable steps becomes one list. */
export function rowsOf({ step: parent, children }: StepNode): (StepNode | StepNode[])[] {
  const seen = new Set<string>();
  const steps = children.filter(({ step }) => {
    // That a key took its own default is a tag on its row.
    if (step.action === 'default') return step.key !== parent.key;
    const isRepeat = (step.action === 'input' || step.action === 'cache') && seen.has(step.key);
    seen.add(step.key);
    return !isRepeat;
  });
  if (!steps.some((node) => holdsAny(node, deservesNotice))) return steps;

  const isQuiet = (node?: StepNode) => node !== undefined && ['get', 'cache'].includes(node.step.action) && !holdsAny(node, deservesNotice);
  const runs: StepNode[][] = [];
  steps.forEach((node, index) => (isQuiet(node) && isQuiet(steps[index - 1]) ? runs.at(-1)!.push(node) : runs.push([node])));
  return runs.flatMap((run): (StepNode | StepNode[])[] => (run.length >= FOLDED_RUN ? [run] : run));
}

export function holdsAny(node: StepNode, test: (step: TraceStep) => boolean): boolean {
  return test(node.step) || node.children.some((child) => holdsAny(child, test));
}

export const totalMs = (trace: TraceStep[]) => trace.reduce((end, step) => Math.max(end, step.startMs + step.ms), 0);

export function duration(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(2)} s`;
  return ms < 0.1 ? '<0.1 ms' : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;
}

/** The calls that left the process: "2 queries", "1 store hit". */
export function costs(trace: TraceStep[]): string[] {
  const calls = trace.filter((step) => isCall(step) && step.client !== 'InMemory' && step.client !== 'Env');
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
