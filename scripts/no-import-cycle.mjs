// An ESLint rule. Unlike eslint-plugin-import's, it also counts imports of types: they tie files together for a reader.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/js$/, 'ts'));

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const specifiers = existsSync(file) ? ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles : [];
    const local = specifiers.filter(({ fileName }) => fileName.startsWith('.'));
    importsByFile.set(
      file,
      local.map(({ fileName }) => targetOf(file, fileName)),
    );
  }
  return importsByFile.get(file);
}

/** The files on a way of imports from `start` to `goal`, if there is one. */
function findWay(start, goal) {
  const ways = new Map([[start, [start]]]);
  // The loop goes on over what it adds.
  for (const [file, way] of ways)
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  return ways.get(goal);
}

export const noImportCycle = {
  create(context) {
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const way = findWay(targetOf(context.filename, source.value), context.filename);
      if (way)
        context.report({ node: source, message: `Import cycle: ${way.map((file) => basename(file)).join(' → ')}` });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
