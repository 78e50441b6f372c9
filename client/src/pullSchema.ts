import { ProgressLocation, Uri, window } from 'vscode';
import type { Profiles } from './profiles';
import type { LanguageServer } from './server/languageServer';
import type { Sets } from './sets';
import { messageOf, withoutLinks } from './wording';

/** Has the server read the databases of the selected profile into context-engine.db.json, and shows the outcome. */
export async function pullSchema(server: LanguageServer, sets: Sets, profiles: Profiles, uri: string): Promise<void> {
  const set = sets.of(uri);
  if (!set || !(await profiles.ensureChosen(set))) return;
  try {
    const result = await window.withProgress({ location: ProgressLocation.Notification, title: 'Pulling the database schema…' }, () =>
      server.request('pullSchema', { uri, profile: profiles.of(set) }),
    );
    if (!result) return;
    for (const { name, error } of result.connections) {
      if (error) void window.showErrorMessage(withoutLinks(`${name} could not be read, so its entry is unchanged. ${error}`));
    }
    const read = result.connections.filter(({ summary }) => summary).map(({ name, summary }) => `${name}: ${summary}`);
    if (read.length === 0) return;
    const outcome = result.changed ? 'Wrote context-engine.db.json' : 'context-engine.db.json is up to date';
    void window
      .showInformationMessage(withoutLinks(`${outcome}. ${read.join('; ')}.`), 'Open')
      .then((choice) => choice && window.showTextDocument(Uri.parse(result.uri)));
  } catch (error) {
    void window.showErrorMessage(withoutLinks(`The schema was not pulled. ${messageOf(error)}`));
  }
}
