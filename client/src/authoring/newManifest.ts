import { existsSync } from 'node:fs';
import { commands, Uri, window, workspace } from 'vscode';
import type { Profiles } from '../profiles';
import type { LanguageServer } from '../server/languageServer';
import type { Sets } from '../sets';
import { completeStep } from '../walkthrough';
import { messageOf, withoutLinks } from '../wording';
import { applyChange, createFile } from './configuration';
import { chooseSource } from './manifestSource';

interface Services {
  extensionPath: string;
  server: LanguageServer;
  sets: Sets;
  profiles: Profiles;
}

/** Creates a manifest in the clicked folder, or else beside the current set. */
export async function newManifest({ extensionPath, server, sets, profiles }: Services, clicked?: Uri): Promise<void> {
  await server.start();
  await sets.refresh();
  const folder = clicked ?? (await chooseFolder(sets));
  if (!folder || !server.isRunning) return;
  const set = sets.all.find(({ files }) => files[0] && folderOf(files[0]).toString() === folder.toString());
  const profile = set && profiles.of(set);
  try {
    const choice = await chooseSource({ server, extensionPath, folder, profile });
    const file = choice && (await askFile(folder, choice.name));
    const created = file && (await server.request('newManifest', { uri: file.toString(), profile, ...choice.source }));
    if (!created) return;
    const text = choice.text ?? created.text;
    await createFile(file, text);
    if (created.configuration) await applyChange(created.configuration);
    await window.showTextDocument(file, { preview: false });
    completeStep('manifest');
    const warnings = choice.warnings ?? created.warnings.join(' ');
    if (warnings) void window.showWarningMessage(withoutLinks(warnings));
    if (text === '') await commands.executeCommand('editor.action.triggerSuggest');
  } catch (error) {
    void window.showErrorMessage(withoutLinks(`New Manifest failed. ${messageOf(error)}`));
  }
}

const folderOf = (file: string) => Uri.joinPath(Uri.parse(file), '..');

async function chooseFolder(sets: Sets): Promise<Uri | undefined> {
  const file = sets.all.length > 0 ? await sets.chooseFile() : undefined;
  if (file?.startsWith('file:')) return folderOf(file);
  if (sets.all.length > 0 && !file) return undefined;
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length > 0) return (folders.length === 1 ? folders[0] : await window.showWorkspaceFolderPick())?.uri;
  void window
    .showInformationMessage('No folder is open. Open the folder that will contain the manifests.', 'Open Folder')
    .then((choice) => choice && commands.executeCommand('vscode.openFolder'));
  return undefined;
}

async function askFile(folder: Uri, suggestion = 'app'): Promise<Uri | undefined> {
  const fileOf = (text: string) => Uri.joinPath(folder, /\.ya?ml$/i.test(text) ? text : `${text}.yml`);
  const validateInput = (text: string) => {
    const name = text.replace(/\.ya?ml$/i, '');
    if (!/^[\p{L}\p{N}_-]+$/u.test(name)) return 'Use only letters, digits, _ and -.';
    const taken = ['yml', 'yaml'].map((extension) => `${name}.${extension}`).find((each) => existsSync(fileOf(each).fsPath));
    return taken && `${taken} already exists.`;
  };
  const text = await window.showInputBox({
    title: 'New Manifest',
    prompt: `The name of the file in ${folder.path.split('/').pop()}. The paths of its keys start with it.`,
    value: suggestion.replace(/[^\p{L}\p{N}_-]/gu, '_'),
    validateInput,
  });
  return text === undefined ? undefined : fileOf(text);
}
