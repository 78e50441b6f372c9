// npm run format: formats all code as `npm test` expects it.
import { csharpier, prettier } from './lib/formatters.mjs';
import { installNodeModules } from './lib/node-modules.mjs';
import { main, step } from './lib/steps.mjs';

await main(async () => {
  await installNodeModules();
  await step('Prettier', () => prettier('--write'));
  await step('CSharpier', () => csharpier('format'));
});
