import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { hostname, totalmem } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seriesIn } from '../support/exposition.js';
import { tempFile, tempFolder } from '../support/fake-host.js';
import { installPacked, type Installation } from '../support/packed.js';
import { CHECKOUT } from '../support/processes.js';

const page = readFileSync(join(CHECKOUT, 'docs/library.md'), 'utf8');
const examples = [...page.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code = '']) => code);
let installation: Installation;

/** The program must end by itself. */
function node(...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: installation.folder,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 2 ** 26,
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  installation = installPacked();
  examples.forEach((code, index) => writeFileSync(join(installation.folder, `example${index}.ts`), code));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    typeRoots: [join(CHECKOUT, 'node_modules/@types')],
  };
  writeFileSync(join(installation.folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  node(join(CHECKOUT, 'node_modules/typescript/bin/tsc'));
});
afterAll(() => installation.remove());

test("the docs' examples compile, run and end", () => {
  const [facts, registry = '', producer, ...unchecked] = examples.map((_, index) => node(`example${index}.js`));
  expect(facts).toMatch(
    new RegExp(`^${hostname()} has ${totalmem()} bytes of memory\n.*has [1-9]\\d* threads\n$`, 's'),
  );
  expect(seriesIn(registry)).toMatchObject({
    node_memory_MemTotal_bytes: totalmem(),
    process_cpu_seconds_total: expect.any(Number),
  });
  expect(producer).toContain('system.memory.usage');
  expect(unchecked).toEqual([]);
});

test('a registration that is never undone keeps no process alive', () => {
  const program = `import { register } from 'prom-client';
    import { registerHostMetrics } from 'sysinfo-exporter';
    await registerHostMetrics(register);
    console.log(await register.getSingleMetricAsString('node_memory_MemTotal_bytes'));`;
  expect(seriesIn(node('--input-type=module', '-e', program))).toEqual({ node_memory_MemTotal_bytes: totalmem() });
});

function bundle(contents: string, format: 'cjs' | 'esm', folder: string, banner = ''): string {
  const outfile = join(folder, format === 'cjs' ? 'app.cjs' : 'app.mjs');
  const stdin = { contents, resolveDir: installation.folder };
  const { warnings } = buildSync({ stdin, outfile, format, bundle: true, platform: 'node', banner: { js: banner } });
  expect(warnings).toEqual([]);
  return outfile;
}

test.each(['cjs', 'esm'] as const)('bundled with esbuild as %s, it works away from node_modules', (format) => {
  const settings = { 'collector.process_groups.config': tempFile("process_names: [{name: all, cmdline: ['.']}]") };
  const program = `import { Registry } from 'prom-client';
    import { createMetricProducer, getFacts, registerHostMetrics } from 'sysinfo-exporter';
    (async () => {
      const registry = new Registry();
      await registerHostMetrics(registry, { settings: ${JSON.stringify(settings)}, onWarning: console.log });
      const { resourceMetrics } = await (await createMetricProducer()).collect();
      console.log(await registry.metrics(), JSON.stringify([await getFacts('general'), resourceMetrics]));
    })();`;
  // What esbuild needs for any CommonJS package in an ES module, such as this application's prom-client.
  const banner =
    format === 'esm' ? `const require = process.getBuiltinModule('module').createRequire(import.meta.url);` : '';
  const output = node(bundle(program, format, tempFolder(), banner));
  for (const text of [
    'native calls cannot be made',
    'groupname="all"',
    `"memoryBytes":${totalmem()}`,
    'system.memory.usage',
  ]) {
    expect(output).toContain(text);
  }
  expect(node(bundle(program, format, installation.folder, banner))).toMatch(/^node_timex_status/m);
});

test('an ES module bundle that only asks for facts needs no banner', () => {
  const program = `import { getFacts } from 'sysinfo-exporter'; console.log((await getFacts('general')).memoryBytes);`;
  expect(node(bundle(program, 'esm', tempFolder()))).toBe(`${totalmem()}\n`);
});
