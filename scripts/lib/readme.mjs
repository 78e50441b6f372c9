import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './paths.mjs';

/**
 * The README for a registry's page, where a link into the repository leads nowhere:
 * such a link becomes its text, and such an image is left out.
 */
export async function standaloneReadme() {
  const readme = await readFile(join(root, 'README.md'), 'utf8');
  const codeOrLink = /```[\s\S]*?```|`[^`\n]*`|(!?)\[([^\]]*)\]\((?!\w+:|#)[^)]+\)/g;
  return readme.replace(codeOrLink, (match, image, text) => (text === undefined ? match : image ? '' : text));
}
