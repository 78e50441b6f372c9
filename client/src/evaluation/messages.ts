// Messages between the evaluation panel and its webview.
import type { EvaluationResult, Operation, SourceLocation, RequestInput } from '../protocol';

export interface InputField extends RequestInput {
  /** The text that the user entered. A secret's text is never sent back to the webview: only `saved` is set. */
  text: string;
  saved: boolean;
  /** The run needed this input, and nothing supplied it. */
  missing: boolean;
}

export interface EvaluationView {
  /** Sequence number of the run. While it is unchanged, the webview keeps its expanded rows and input fields. */
  run: number;
  key: string;
  operation: Operation;
  profile?: string;
  /** `idle` means that the profile was switched, and nothing has run in the new one yet. */
  phase: 'idle' | 'running' | 'done' | 'cancelled';
  /** Whether writes were real. */
  wrote: boolean;
  revealed: boolean;
  stale: boolean;
  inputs: InputField[];
  result?: EvaluationResult;
}

export type EvaluationMessage =
  | { type: 'ready' | 'cancel' | 'selectProfile' | 'showGraph' | 'saveTest' }
  | { type: 'run'; reveal: boolean; inputs: Record<string, string> }
  | { type: 'open'; location: SourceLocation }
  | { type: 'copy'; text: string };
