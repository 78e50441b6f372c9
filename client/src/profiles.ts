import {
  commands,
  Disposable,
  EventEmitter,
  type Memento,
  type QuickPickItem,
  QuickPickItemKind,
  StatusBarAlignment,
  window,
} from 'vscode';
import type { ManifestSet } from './protocol';
import type { LanguageServer } from './server/languageServer';
import type { Sets } from './sets';
import { escapeIcons } from './wording';

/** Tracks the selected profile of each configuration, and owns its status bar item and picker. */
export class Profiles implements Disposable {
  private readonly item = window.createStatusBarItem('profile', StatusBarAlignment.Left);
  private readonly changed = new EventEmitter<void>();
  private readonly listener: Disposable;

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: LanguageServer,
    private readonly sets: Sets,
    private readonly state: Memento,
  ) {
    this.item.name = 'Context Engine Profile';
    this.item.command = 'contextEngine.selectProfile';
    this.listener = sets.onDidChange(() => this.showCurrent());
  }

  of(set: ManifestSet): string | undefined {
    const chosen = this.state.get<string>(stateKey(set));
    return chosen !== undefined && set.profiles.includes(chosen) ? chosen : set.defaultProfile;
  }

  /** Prompts for a profile if there are several and no default. Returns false if the user cancels. */
  async ensureChosen(set: ManifestSet): Promise<boolean> {
    if (set.profiles.length > 0 && this.of(set) === undefined) await this.pick(set);
    return set.profiles.length === 0 || this.of(set) !== undefined;
  }

  async pick(set: ManifestSet): Promise<void> {
    const current = this.of(set);
    const items: (QuickPickItem & { profile?: string })[] = [
      ...set.profiles.map((profile) => ({
        label: `${profile === current ? '$(check)' : '$(blank)'} ${escapeIcons(profile)}`,
        description: profile === set.defaultProfile ? 'default' : undefined,
        profile,
      })),
      { label: '', kind: QuickPickItemKind.Separator },
      { label: set.configuration ? '$(gear) Open Configuration' : '$(add) Create Configuration' },
    ];
    const choice = await window.showQuickPick(items, { placeHolder: `Select the profile to evaluate ${set.name} with` });
    if (!choice) return;
    if (choice.profile === undefined) return commands.executeCommand('contextEngine.createConfiguration', { uri: set.files[0] });
    await this.state.update(stateKey(set), choice.profile);
    this.showCurrent();
    this.changed.fire();
    await this.server.request('selectProfiles', { profiles: selectedProfiles(this.state) });
  }

  dispose(): void {
    Disposable.from(this.item, this.listener).dispose();
  }

  private showCurrent(): void {
    const set = this.sets.current;
    if (!set) return this.item.hide();
    const profile = this.of(set) ?? (set.profiles.length > 0 ? 'Select Profile' : 'No Profile');
    this.item.text = `$(server-environment) ${escapeIcons(profile)}`;
    this.item.tooltip = `Context Engine profile of ${set.name}`;
    this.item.accessibilityInformation = { label: `Context Engine profile: ${profile}` };
    this.item.show();
  }
}

/** The profiles that the user has selected, by the URI of their configuration. The server checks manifests against their sources. */
export function selectedProfiles(state: Memento): Record<string, string> {
  const keys = state.keys().filter((key) => key.startsWith(KEY_PREFIX));
  return Object.fromEntries(keys.map((key) => [key.slice(KEY_PREFIX.length), state.get<string>(key, '')]));
}

const KEY_PREFIX = 'profile ';
const stateKey = (set: ManifestSet) => `${KEY_PREFIX}${set.configuration}`;
