import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../../scripts/lib/paths.mjs';

/** Imports a TypeScript module of client/ that needs neither VS Code nor a DOM. */
export async function importSource(path) {
  const { outputFiles } = await build({ entryPoints: [join(root, 'client', path)], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(`${outputFiles[0].text}//# sourceURL=${path}`)}`);
}
