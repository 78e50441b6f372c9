// What the graph panel and its webview say to each other.
import type { Graph, GraphScope, Place } from '../protocol';

export interface GraphView {
  scope: GraphScope;
  /** The key, file or set that the graph is of. */
  subject: string;
  key?: string;
  /** Left out where the subject is gone. */
  graph?: Graph;
}

export type GraphMessage =
  | { type: 'ready' | 'pickKey' }
  | { type: 'scope'; scope: GraphScope }
  | { type: 'center' | 'evaluate'; key: string; place: Place }
  | { type: 'open'; place: Place };
