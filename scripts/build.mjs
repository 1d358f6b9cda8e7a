import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { build } from 'esbuild';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/**
 * Importing a module of Node's runs all of its lazy getters: from Node.js 22, `node:http` then loads TLS, HTTP/2 and a
 * WebSocket client. This puts a module in between, of which only the names in use are kept.
 */
const onlyUsedBuiltins = {
  name: 'only-used-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    onLoad({ filter: /^/, namespace: 'builtin' }, ({ path }) => {
      const names = Object.keys(process.getBuiltinModule(path));
      const members = names.map((name) => `export const ${name} = /* @__PURE__ */ member('${name}');`);
      return {
        contents: [`const member = (name) => process.getBuiltinModule('${path}')[name];`, ...members].join('\n'),
      };
    });
  },
};

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc], { stdio: 'inherit' });

// The library keeps its modules. The command joins them, because loading 300 files costs 4 MiB for good.
// Packages stay outside, and what is imported lazily stays in files of its own.
await build({
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist/cli',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  plugins: [onlyUsedBuiltins],
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
});
chmodSync('dist/bin.cjs', 0o755);
