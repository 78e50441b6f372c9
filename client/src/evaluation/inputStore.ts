import type { ExtensionContext } from 'vscode';
import type { RequestInput } from '../protocol';

const STATE_KEY = 'inputs';

/** Saves the request inputs that the user entered, per set and profile. Secrets go to SecretStorage. */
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
    const entry = input.secret ? null : text;
    await this.context.workspaceState.update(STATE_KEY, { ...this.entries, [name]: text ? entry : undefined });
  }

  async forgetAll(): Promise<void> {
    for (const [name, entry] of Object.entries(this.entries)) {
      if (entry === null) await this.context.secrets.delete(name);
    }
    await this.context.workspaceState.update(STATE_KEY, undefined);
  }

  /** The saved inputs. A secret is stored as null, because SecretStorage cannot list its own keys. */
  private get entries(): Record<string, string | null | undefined> {
    return this.context.workspaceState.get(STATE_KEY, {});
  }
}

const nameOf = (scope: string, input: RequestInput) => `${scope} ${input.key}`;
