import { type DecorationOptions, Disposable, ThemeColor, window, workspace } from 'vscode';
import { normalize } from '../locations';
import type { SourceLocation, TraceStep } from '../protocol';
import type { LanguageServer } from '../server/languageServer';
import { entriesOf, kindOf, preview } from '../values';

const MAX_RECORDS = 50;

/** Shows the value of each resolved key at the end of its line, as the debugger does for variables. */
export class InlineValues implements Disposable {
  private readonly decoration = window.createTextEditorDecorationType({
    after: {
      margin: '0 0 0 2ch',
      color: new ThemeColor('editor.inlineValuesForeground'),
      backgroundColor: new ThemeColor('editor.inlineValuesBackground'),
    },
  });
  private readonly listeners = Disposable.from(
    window.onDidChangeVisibleTextEditors(() => this.draw()),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('contextEngine.inlineValues') && this.draw()),
  );
  /** Values by file, then by 0-based line, then by key, because flow style puts several keys on a line. */
  private files = new Map<string, Map<number, Map<string, unknown>>>();

  constructor(private readonly server: LanguageServer) {}

  /** Shows the values in a trace, which must be masked. */
  async show(trace: TraceStep[]): Promise<void> {
    const files = (this.files = new Map<string, Map<number, Map<string, unknown>>>());
    const records = new Map<string, { uri: string; value: unknown }>();
    const add = (key: string, value: unknown, { uri, line }: SourceLocation) => {
      entry(entry(files, normalize(uri)), line - 1).set(key, value);
      if (kindOf(value) === 'map' && records.size < MAX_RECORDS) records.set(key, { uri, value });
    };
    for (const { action, key, value, location } of trace) {
      if (['get', 'input', 'cache'].includes(action) && value !== undefined && location) add(key, value, location);
    }
    // A record is read in one step, so the trace has no locations for its fields. The loop also visits the nested records that it adds.
    for (const [key, { uri, value }] of records) {
      const fields = new Map(entriesOf(value));
      for (const child of (await this.server.request('children', { uri, key })) ?? []) {
        if (fields.has(child.name)) add(child.key, fields.get(child.name), child.location);
      }
    }
    this.draw();
  }

  clear(): void {
    this.files = new Map();
    this.draw();
  }

  dispose(): void {
    Disposable.from(this.decoration, this.listeners).dispose();
  }

  private draw(): void {
    const enabled = workspace.getConfiguration('contextEngine').get<boolean>('inlineValues');
    for (const editor of window.visibleTextEditors) {
      const options: DecorationOptions[] = [];
      for (const [line, values] of (enabled && this.files.get(editor.document.uri.toString())) || []) {
        if (line >= editor.document.lineCount) continue;
        const { range } = editor.document.lineAt(line);
        const texts = [...values].map(([key, value]) => `${values.size > 1 ? `${key.split('.').pop()} ` : ''}= ${preview(value)}`);
        options.push({ range: range.with(range.end), renderOptions: { after: { contentText: `\u00a0${texts.join(', ')}\u00a0` } } });
      }
      editor.setDecorations(this.decoration, options);
    }
  }
}

function entry<K, InnerKey, V>(map: Map<K, Map<InnerKey, V>>, key: K): Map<InnerKey, V> {
  const inner = map.get(key) ?? new Map<InnerKey, V>();
  map.set(key, inner);
  return inner;
}
