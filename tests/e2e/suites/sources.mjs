import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { after, before, it } from 'node:test';
import { artifacts } from '../../../scripts/lib/paths.mjs';
import { isGone, shows } from '../lib/wait.mjs';

const files = {
  'portal.yml': `org: 7
site:
  _load: { client: File, key: site.json, map: { banner: banner } }
  banner:
flags:
  _load:
    client: HTTP
    url: https://flags.example/status
`,
  'context-engine.json': JSON.stringify({
    apis: { 'https://flags.example': 'openapi.yaml' },
    defaultProfile: 'full',
    profiles: { full: {}, bare: { fileRoot: 'bare' } },
  }),
  'site.json': '{ "banner": "Welcome" }\n',
  'bare/site.json': '{}\n',
  'openapi.yaml':
    'openapi: 3.1.0\npaths:\n  /status: { get: {} }\n  /orgs/{org}/flags: { get: { summary: The flags of one organisation. } }\n',
};

export default (shared) => {
  const folder = () => join(shared.vscode.folder, 'portal');
  const wrongField = () => shared.vscode.problems.filter({ hasText: "Field 'banner' does not exist" });

  before(async () => {
    await mkdir(join(artifacts, 'e2e'), { recursive: true });
    for (const [name, text] of Object.entries(files)) {
      await mkdir(dirname(join(folder(), name)), { recursive: true });
      await writeFile(join(folder(), name), text);
    }
  });
  after(() => rm(folder(), { recursive: true }));

  it('completes an API path, with a placeholder for its parameter', async () => {
    const { vscode } = shared;
    const editor = await vscode.openAt('portal/portal.yml', 'example/|status');
    const suggestion = vscode.suggestions.filter({ hasText: 'orgs/{org}/flags' });
    await vscode.until(suggestion, () => vscode.press('Escape', 'Control+Space'));
    await vscode.page.screenshot({ path: join(artifacts, 'e2e', 'api-path-completion.png') });
    await suggestion.click();
    await shows(editor, 'https://flags.example/orgs/${org}/flags');
  });

  it('checks against the unsaved text of a data file, and against the files of the selected profile', async () => {
    const { vscode } = shared;
    await vscode.command('Problems: Focus on Problems View');
    await vscode.openAt('portal/site.json', '"banner|"');
    await vscode.insert('s');
    await wrongField().waitFor();
    await vscode.press('Backspace');
    await isGone(wrongField());

    await vscode.openAt('portal/portal.yml');
    const profile = vscode.statusBar.getByRole('button', { name: /^Context Engine profile/ });
    await shows(profile, 'full');
    await profile.click();
    await vscode.picks.filter({ hasText: 'bare' }).click();
    await wrongField().waitFor();
  });
};
