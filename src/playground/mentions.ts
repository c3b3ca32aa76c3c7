import type { NamedFile } from './protocol.js';

/** Whether a UVL model imports the other file, or a fault tree includes it. A browser does not say which folder a file is from. */
export function mentions({ content }: NamedFile, { name }: NamedFile): boolean {
  if (typeof content !== 'string') return false;
  const imports = /^imports\b.*(?:\r?\n(?!\w).*)*/m.exec(content)?.[0] ?? '';
  const includes = Array.from(
    content.matchAll(/<(?:\w+:)?include\s[^>]*?(?:href|file)\s*=\s*["']([^"']*)/g),
    ([, path]) => path,
  );
  const own = baseName(name);
  return (
    imports.split(/[\s."]+/).includes(own.replace(/\.uvl$/i, '')) || includes.some((path) => baseName(path) === own)
  );
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
