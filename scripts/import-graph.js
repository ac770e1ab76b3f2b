/** Follows relative imports, of types and lazy ones too. Paths are from the project's root. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './commands.js';

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const fullPath = path.join(root, file);
    const text = /\.tsx?$/.test(file) && existsSync(fullPath) ? readFileSync(fullPath, 'utf8') : '';
    const code = text.replace(/^\s*(\/\/|\/?\*).*$/gm, '');
    const sources = [...code.matchAll(/(?:from |import[ (])'(\.[^']+)'/g)];
    importsByFile.set(
      file,
      sources.map(([, source]) => path.posix.join(path.posix.dirname(file), source)),
    );
  }
  return importsByFile.get(file);
}

/** The files through which `first` comes to import `last`, both included, if it does. */
export function importChain(first, last, visited = new Set()) {
  if (first === last) return [last];
  if (visited.has(first)) return;
  visited.add(first);
  for (const next of importsOf(first)) {
    const chain = importChain(next, last, visited);
    if (chain) return [first, ...chain];
  }
}
