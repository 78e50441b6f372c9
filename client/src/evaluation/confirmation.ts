import { commands, window, workspace } from 'vscode';
import type { EvaluationRequest, EvaluationResult, TraceStep } from '../protocol';
import { preview } from '../values';
import { count } from '../wording';

const MAX_LISTED = 10;

/** Returns whether the workspace is trusted, and shows a warning if it is not. */
export function requireTrust(doing = 'evaluating a key', goal = 'evaluate keys'): boolean {
  if (workspace.isTrusted) return true;
  const message = `This workspace is not trusted, and ${doing} connects to the databases and servers that it configures. Trust the workspace to ${goal}.`;
  void window
    .showWarningMessage(message, 'Manage Workspace Trust')
    .then((choice) => choice && commands.executeCommand('workbench.trust.manage'));
  return false;
}

export const writesOf = (result: EvaluationResult): TraceStep[] =>
  result.trace.filter((step) => step.action === 'store-write' || step.action === 'store-delete');

/** Asks the user to confirm a real write, listing the profile and each store key that the dry run wrote. */
export async function confirmWrite(request: EvaluationRequest, dryRun: EvaluationResult): Promise<boolean> {
  const verb = request.operation === 'set' ? 'Set' : 'Delete';
  const writes = writesOf(dryRun);
  // The key's own records come last in the trace, after the write-through of the keys that its store key depends on.
  const lines = [
    ...new Set(writes.reverse().map((step) => `${step.action === 'store-delete' ? 'Deletes' : 'Writes'} ${step.client} ${step.target}`)),
  ];
  const detail = [
    ...lines.slice(0, MAX_LISTED),
    ...(lines.length > MAX_LISTED ? [`and ${count(lines.length - MAX_LISTED, 'more record')}`] : []),
    ...(request.operation === 'set' ? ['', `New value: ${preview(request.value, 200)}`] : []),
    '',
    'This is not a dry run, and it cannot be undone.',
  ].join('\n');
  const where = request.profile === undefined ? 'without a profile' : `in the profile "${request.profile}"`;
  return (await window.showWarningMessage(`${verb} ${request.key} ${where}?`, { modal: true, detail }, verb)) === verb;
}
