// A lint rule against import cycles. Imports of types count too, which the usual plugins pass over.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const imports = new Map();

function target(file, specifier) {
  return resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));
}

function importsOf(file) {
  if (!imports.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    imports.set(
      file,
      Array.from(text.matchAll(/ from '(\.[^']+)';$/gm), ([, specifier]) => target(file, specifier)),
    );
  }
  return imports.get(file);
}

/** The files on a shortest way from one to another, if there is one. */
function route(from, to) {
  const routes = new Map([[from, [from]]]);
  for (const [file, way] of routes) {
    for (const next of importsOf(file)) if (!routes.has(next)) routes.set(next, [...way, next]);
  }
  return routes.get(to);
}

export const noCycles = {
  create(context) {
    const check = (node) => {
      if (!node.source?.value.startsWith('.')) return;
      const way = route(target(context.filename, node.source.value), context.filename);
      const names = way?.map((file) => relative(context.cwd, file)).join(' → ');
      if (way !== undefined) context.report({ node, message: `This import closes a cycle: ${names}` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
