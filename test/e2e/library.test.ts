import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { hostname, totalmem } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seriesIn } from '../support/exposition.js';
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
