// Bundles the command, for the npm package and for the executable.
import process from 'node:process';
import { build } from 'esbuild';

/**
 * Importing a module of Node's runs all of its lazy getters: from Node.js 22, `node:http` then loads TLS, HTTP/2 and a
 * WebSocket client. This puts a module in between, of which only the names in use are kept.
 */
const onlyUsedBuiltins = {
  name: 'only-used-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'builtin' } : undefined,
    );
    onLoad({ filter: /^/, namespace: 'builtin' }, ({ path }) => {
      const names = Object.keys(process.getBuiltinModule(path));
      const members = names.map((name) => `export const ${name} = /* @__PURE__ */ member('${name}');`);
      return {
        contents: [`const member = (name) => process.getBuiltinModule('${path}')[name];`, ...members].join('\n'),
      };
    });
  },
};

/**
 * Loading hundreds of files, ours and the packages', would cost many MiB for good. What is imported lazily stays in files of its own.
 * @param {import('esbuild').BuildOptions} options
 */
export function bundleCommand({ plugins = [], ...options }) {
  return build({
    entryPoints: ['src/cli/main.ts'],
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // The packages' ES modules, of which only the parts in use are kept.
    mainFields: ['module', 'main'],
    // V8 keeps a script's source in memory. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    metafile: true,
    // For the CommonJS inside the bundle.
    banner: { js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);` },
    plugins: [onlyUsedBuiltins, ...plugins],
    logLevel: 'warning',
    ...options,
  });
}
