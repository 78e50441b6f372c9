import { commands } from 'vscode';

type Step = 'example' | 'evaluate' | 'graph' | 'manifest' | 'connect';

/** Ticks a step of the walkthrough. Its steps wait for this, because `onCommand` would also tick one that failed or was cancelled. */
export function completeStep(step: Step): void {
  void commands.executeCommand('setContext', `contextEngine.done.${step}`, true);
}
