// The messages of docs/protocol.md. The webviews read these types too, so nothing here may import vscode.

/** A range in a file: 1-based, with an exclusive end. */
export interface SourceLocation {
  uri: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface ManifestSet {
  uri: string;
  name: string;
  files: string[];
  configuration?: string;
  profiles: string[];
  defaultProfile?: string;
}

/** Identifies a key. `uri` is any manifest of its set. */
export interface KeyReference {
  uri: string;
  key: string;
}

/** Where a key's value comes from. */
export interface Source {
  load?: string;
  store?: string;
  hasDefault: boolean;
  computed: boolean;
}

export interface Key extends Source {
  key: string;
  name: string;
  branch: boolean;
  type?: string;
  description?: string;
  location: SourceLocation;
  lastLine: number;
}

export interface RequestInput {
  key: string;
  type?: string;
  description?: string;
  secret: boolean;
  given?: string;
}

export type GraphScope = 'key' | 'file' | 'set';

export interface GraphNode extends Source {
  key: string;
  /** Undefined for a top-level key. */
  parent?: string;
  input: boolean;
  cycle: boolean;
  location: SourceLocation;
}

export interface GraphEdge {
  from: string;
  to: string;
  kind: string;
  cycle: boolean;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
  total: number;
  center?: string;
}

export type Operation = 'get' | 'set' | 'delete' | 'exists';

export interface EvaluationRequest extends KeyReference {
  operation: Operation;
  value?: unknown;
  ttl?: number;
  profile?: string;
  inputs?: Record<string, unknown>;
  write?: boolean;
  reveal?: boolean;
}

export interface TraceStep {
  key: string;
  depth: number;
  action: string;
  client?: string;
  target?: string;
  outcome?: string;
  ms: number;
  startMs: number;
  value?: unknown;
  parameters?: unknown[];
  message?: string;
  missing?: MissingValue[];
  computed?: boolean;
  location?: SourceLocation;
}

/** Something that a load did not find, although the operation went on. */
export interface MissingValue {
  key: string;
  message: string;
  warning: boolean;
}

export interface EvaluationError {
  kind: string;
  cause?: string;
  message: string;
  /** The message without the key, the location and the help text. */
  reason?: string;
  help?: string;
  chain?: string[];
  location?: SourceLocation;
}

export interface EvaluationResult {
  key: string;
  status: 'value' | 'miss' | 'error';
  value?: unknown;
  error?: EvaluationError;
  trace: TraceStep[];
}

export interface TestFile {
  uri: string;
  tests: { name: string; line: number; lastLine: number }[];
}

export interface TestFailure {
  message: string;
  help?: string;
  expected?: string;
  actual?: string;
  location: SourceLocation;
  trace: TraceStep[];
}

/** The result of a test or, without a name, an error that keeps its file from running. */
export interface TestResult {
  name?: string;
  ms: number;
  location: SourceLocation;
  failure?: TestFailure;
}

export interface CoverageItem {
  hits: number;
  location: SourceLocation;
}

/** Edits to a configuration. If the file does not exist, they are its text. */
export interface ConfigurationChange {
  uri: string;
  edits: { range: Record<'start' | 'end', { line: number; character: number }>; newText: string }[];
  added: string[];
}

/** What a new manifest is generated from: a sample, a table or an endpoint. With none of them, it is empty. */
export interface ManifestSource {
  sample?: string;
  connection?: string;
  table?: string;
  by?: string;
  document?: string;
  urlStart?: string;
  path?: string;
}

export interface ManifestSources {
  tables: { connection: string; table: string; columns?: string[]; listBy?: string[] }[];
  otherConnections: string[];
  endpoints: { urlStart: string; path: string; summary?: string }[];
}

/** The parameter and response types of each `contextEngine/…` request. */
export interface Requests {
  sets: [object, ManifestSet[]];
  selectProfiles: [{ profiles: Record<string, string> }, null];
  keyAt: [{ uri: string; position: { line: number; character: number } }, Key];
  keys: [{ uri: string; query?: string }, { keys: Key[]; total: number }];
  children: [{ uri: string; key?: string }, Key[]];
  inputs: [KeyReference & { profile?: string }, RequestInput[]];
  graph: [{ uri: string; scope: GraphScope; key?: string }, Graph];
  newConfiguration: [{ uri: string }, { uri: string; text: string }];
  tests: [object, TestFile[]];
  runTests: [{ files: { uri: string; names?: string[] }[]; coverage: boolean }, { tests: TestResult[]; coverage?: CoverageItem[] }];
  saveTest: [EvaluationRequest, { uri: string; text: string; line: number }];
  updateConfiguration: [{ uri: string; profile?: string }, ConfigurationChange];
  manifestSources: [{ uri: string; profile?: string; document?: string }, ManifestSources];
  newManifest: [
    { uri: string; profile?: string } & ManifestSource,
    { text: string; warnings: string[]; configuration?: ConfigurationChange },
  ];
  pullSchema: [
    { uri: string; profile?: string },
    { uri: string; changed: boolean; connections: { name: string; summary?: string; error?: string }[] },
  ];
}
