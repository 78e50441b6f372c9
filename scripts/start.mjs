// npm start [-- --browser]: builds, tries the example on the command line, and opens it in VS Code.
import { randomBytes } from 'node:crypto';
import { dirname, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { buildClient, buildServer } from './lib/build.mjs';
import { installCodeServer } from './lib/code-server-install.mjs';
import { startCodeServer } from './lib/code-server.mjs';
import { example, root } from './lib/paths.mjs';
import { findProgram, run } from './lib/process.mjs';
import { main, step } from './lib/steps.mjs';
import { releaseExecutable, vsixPath } from './lib/targets.mjs';
import { packVsix } from './lib/vsix.mjs';

const firstSteps = 'Open session.yml, hover over a key, and run "Context Engine: Evaluate Key" from the command palette.';

await main(async () => {
  const { browser } = parseArgs({ options: { browser: { type: 'boolean' } } }).values;
  console.log('The first build takes a few minutes.');
  await Promise.all([buildClient(), buildServer(), browser && step('Install code-server', installCodeServer)]);
  await packVsix();

  await show('check', relative(root, example), '--deny-warnings');
  await show('test', relative(root, dirname(example)));
  await show('eval', 'session.greeting', '--manifests', relative(root, example), '--trace');
  console.log();
  await (browser ? openInBrowser() : openOnDesktop());
});

/** @param {string[]} args */
function show(...args) {
  console.log(`\n> ${relative(root, releaseExecutable())} ${args.join(' ')}`);
  return run(releaseExecutable(), args, { show: true });
}

async function openOnDesktop() {
  const vsix = relative(root, vsixPath());
  const code = findProgram('code');
  if (!code) {
    console.log(`VS Code's "code" command is not on PATH. To go on, either:
  - run "Extensions: Install from VSIX..." in VS Code, choose ${vsix} and open ${relative(root, example)}, or
  - run "npm start -- --browser" for a VS Code in your browser.`);
    return;
  }

  // The extension runs from the checkout in that one window, and nothing is installed.
  await run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, example], { show: true });
  console.log(`VS Code is opening the example. ${firstSteps}\nTo keep the extension: code --install-extension ${vsix}`);
}

async function openInBrowser() {
  const password = randomBytes(12).toString('base64url');
  const editor = await step('Start VS Code', () => startCodeServer({ vsix: vsixPath(), password }));
  console.log(`\n  Address:  ${editor.urlOf(example)}\n  Password: ${password}\n\n${firstSteps}\nPress Ctrl+C to stop.`);

  await new Promise((resolve) => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, resolve)));
  await editor.stop();
}
