// What the evaluation panel and its webview say to each other.
import type { EvaluationResult, Operation, Place, RequestInput } from '../protocol';

export interface InputField extends RequestInput {
  /** What the person entered. A secret's text never goes back to the webview: it is only `saved`. */
  text: string;
  saved: boolean;
  /** The run needed this input, and nothing supplied it. */
  missing: boolean;
}

export interface EvaluationView {
  /** Counts the runs, so that the webview keeps its folds and fields while only the notices change. */
  run: number;
  key: string;
  operation: Operation;
  profile?: string;
  phase: 'running' | 'done' | 'cancelled';
  /** Whether writes were real. */
  wrote: boolean;
  revealed: boolean;
  stale: boolean;
  inputs: InputField[];
  result?: EvaluationResult;
}

export type EvaluationMessage =
  | { type: 'ready' | 'cancel' | 'selectProfile' | 'showGraph' }
  | { type: 'run'; reveal: boolean; inputs: Record<string, string> }
  | { type: 'open'; place: Place }
  | { type: 'copy'; text: string };
