// npm run screenshots [-- --review SCENE...]: packs the extension, and takes its pictures in a real VS Code.
import { buildClient, buildServer } from './lib/build.mjs';
import { installCodeServer } from './lib/code-server-install.mjs';
import { run } from './lib/process.mjs';
import { main, step } from './lib/steps.mjs';
import { installSystemPackages } from './lib/system-packages.mjs';
import { packVsix } from './lib/vsix.mjs';

await main(async () => {
  await Promise.all([buildClient(), buildServer(), installSystemPackages(), step('Install code-server', installCodeServer)]);
  await packVsix();
  await run(process.execPath, ['tests/e2e/screenshots.mjs', ...process.argv.slice(2)], { show: true });
});
