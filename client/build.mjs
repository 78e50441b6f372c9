// Bundles the extension and its webviews into dist/client. With --debug, the bundles keep their names and get source maps.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

const debug = process.argv.includes('--debug');
const outdir = join(import.meta.dirname, '..', 'dist', 'client');
const shared = { absWorkingDir: import.meta.dirname, outdir, bundle: true, minify: !debug, sourcemap: debug, logLevel: 'warning' };

await rm(outdir, { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: ['src/extension.ts'], platform: 'node', target: 'node20', external: ['vscode'] }),
  build({
    ...shared,
    entryPoints: { evaluation: 'webviews/evaluation/main.ts', graph: 'webviews/graph/main.ts' },
    target: 'es2022',
    loader: { '.ttf': 'dataurl' },
  }),
]);
