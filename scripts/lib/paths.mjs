import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..', '..');
/** What is shipped. */
export const dist = join(root, 'dist');
/** Everything else that a build makes. */
export const artifacts = join(root, 'artifacts');
export const solution = join(root, 'ContextEngine.Lsp.sln');
export const example = join(root, 'manifests-examples', 'multi-tenant');

/** @type {{ name: string, version: string, repository?: unknown, dependencies: Record<string, string> }} */
export const packageJson = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
