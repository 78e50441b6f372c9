import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageJson, root } from './paths.mjs';

/**
 * The extension's page. VS Code and the Marketplace show only pictures with an https address, which vsce makes from a path in the
 * repository. Until package.json names a repository, the pictures are left out.
 */
export async function extensionPage() {
  const page = await readFile(join(root, 'client', 'README.md'), 'utf8');
  return packageJson.repository ? page.replaceAll('](../', '](') : withoutRelativeLinks(page);
}

/**
 * Turns each relative link into its text, and leaves out each relative image.
 * @param {string} markdown
 */
export function withoutRelativeLinks(markdown) {
  const codeOrLink = /```[\s\S]*?```|`[^`\n]*`|(!?)\[([^\]]*)\]\((?!\w+:|#)[^)]+\)/g;
  return markdown.replace(codeOrLink, (match, image, text) => (text === undefined ? match : image ? '' : text));
}
