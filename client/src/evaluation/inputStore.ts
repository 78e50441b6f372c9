import type { ExtensionContext } from 'vscode';
import type { RequestInput } from '../protocol';

const STATE_KEY = 'inputs';

/** Remembers what the person entered for request inputs, apart for each set and profile. Secret ones go to SecretStorage. */
export class InputStore {
  constructor(private readonly context: ExtensionContext) {}

  async read(scope: string, input: RequestInput): Promise<string> {
    const name = nameOf(scope, input);
    const entry = this.entries[name];
    return (entry === null ? await this.context.secrets.get(name) : entry) ?? '';
  }

  async write(scope: string, input: RequestInput, text: string): Promise<void> {
    const name = nameOf(scope, input);
    if (input.secret && text) await this.context.secrets.store(name, text);
    else if (this.entries[name] === null) await this.context.secrets.delete(name);
    await this.context.workspaceState.update(STATE_KEY, { ...this.entries, [name]: !text ? undefined : input.secret ? null : text });
  }

  async forgetAll(): Promise<void> {
    for (const [name, entry] of Object.entries(this.entries)) {
      if (entry === null) await this.context.secrets.delete(name);
    }
    await this.context.workspaceState.update(STATE_KEY, undefined);
  }

  /** A null stands for a secret. SecretStorage cannot list its names, so they are kept here. */
  private get entries(): Record<string, string | null | undefined> {
    return this.context.workspaceState.get(STATE_KEY, {});
  }
}

const nameOf = (scope: string, input: RequestInput) => `${scope} ${input.key}`;
