// The first script of the executable. It serves the embedded files to Node's module loaders, so that the command
// starts as the npm package's does, and a feature's code is read only when it is imported.

interface Resolved {
  readonly url: string;
  readonly shortCircuit?: boolean;
}
interface Hooks {
  resolve(
    specifier: string,
    context: { parentURL?: string },
    next: (specifier: string, context: object) => Resolved,
  ): Resolved;
  load(url: string, context: object, next: (url: string, context: object) => object): object;
}

/** No such folder is read. Stack traces show it. */
const BASE_URL = 'file:///sysinfo-exporter/';

const sea = process.getBuiltinModule('node:sea');
const modules = process.getBuiltinModule('node:module');

// Node.js 22.15 and later. The types are those of the oldest Node.js that the npm package runs on.
(modules as typeof modules & { registerHooks(hooks: Hooks): void }).registerHooks({
  resolve(specifier, context, next) {
    if (!specifier.startsWith('.') || context.parentURL?.startsWith(BASE_URL) !== true) return next(specifier, context);
    return { url: new URL(specifier, context.parentURL).href, shortCircuit: true };
  },
  load(url, context, next) {
    if (!url.startsWith(BASE_URL)) return next(url, context);
    const source = sea.getAsset(url.slice(BASE_URL.length), 'utf8');
    return { format: url.endsWith('.cjs') ? 'commonjs' : 'module', source, shortCircuit: true };
  },
});

modules.createRequire(`${BASE_URL}entry.cjs`)('./bin.cjs');
