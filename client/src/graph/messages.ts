// Messages between the graph panel and its webview.
import type { Graph, GraphScope, SourceLocation } from '../protocol';

export interface GraphView {
  scope: GraphScope;
  /** Name of the key, file or set that the graph shows. */
  subject: string;
  key?: string;
  /** Undefined if the subject no longer exists. */
  graph?: Graph;
}

export type GraphMessage =
  | { type: 'ready' | 'pickKey' }
  | { type: 'scope'; scope: GraphScope }
  | { type: 'center' | 'evaluate'; key: string; location: SourceLocation }
  | { type: 'open'; location: SourceLocation };
