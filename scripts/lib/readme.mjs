import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './paths.mjs';

/** The README for a registry's page, where a link into the repository leads nowhere. */
export async function standaloneReadme() {
  return withoutRelativeLinks(await readFile(join(root, 'README.md'), 'utf8'));
}

/**
 * Turns each relative link into its text, and leaves out each relative image.
 * @param {string} markdown
 */
export function withoutRelativeLinks(markdown) {
  const codeOrLink = /```[\s\S]*?```|`[^`\n]*`|(!?)\[([^\]]*)\]\((?!\w+:|#)[^)]+\)/g;
  return markdown.replace(codeOrLink, (match, image, text) => (text === undefined ? match : image ? '' : text));
}
