// The page promises names. Each must exist, and a row must name the flag that its metrics need.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isDeclared } from '../../scripts/declarations.js';
import { agentFlags } from '../../src/flags/all.js';
import { PROCESS_PARTS, reportFlags } from '../../src/cli/report-flags.js';
import { collectors } from '../../src/collectors/index.js';
import { declares } from '../../src/metrics/metric.js';
import { CLASS_NAMES } from '../../src/report/classes.js';

const read = (name: string) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

function metricsIn(text: string) {
  return [...text.matchAll(/\b((?:node|sysinfo|namedprocess)_(?!exporter\b)\w+)(?:\{([\w,]+)\})?/g)].map(
    ([, name = '', labels]) => ({ name, labels: labels?.split(',') ?? [] }),
  );
}

function flagsIn(text: string): string[] {
  return text.match(/(?<=[` ]--)(?!ipc=)[a-z][\w.-]*/g)?.map((name) => name.replace(/^no-/, '')) ?? [];
}

/** Where two templates fit a name, the longer one makes it: node_memory_numa_<field> before node_memory_<field>. */
function declarationOf(name: string) {
  return collectors
    .flatMap((collector) => collector.metrics.map((metric) => ({ collector, metric })))
    .filter(({ metric }) => declares(metric, name))
    .sort((a, b) => b.metric.name.replace(/<\w+>/g, '').length - a.metric.name.replace(/<\w+>/g, '').length)[0];
}

describe.each(['unix-interfaces.md', 'host.md'])('%s', (file) => {
  const page = read(file);

  test('names only declared metrics', () => {
    expect(metricsIn(page).length).toBeGreaterThan(0);
    expect(metricsIn(page).filter(({ name }) => !isDeclared(name))).toEqual([]);
  });

  test('names only collectors and flags that exist', () => {
    const known = [...agentFlags, ...Object.values(reportFlags)].map(({ name }) => name);
    expect(flagsIn(page).length).toBeGreaterThan(0);
    expect(flagsIn(page).filter((name) => !known.includes(name))).toEqual([]);
  });
});

const page = read('unix-interfaces.md');

test('each label belongs to its metric', () => {
  const strangers = metricsIn(page).flatMap(({ name, labels }) =>
    labels.filter((label) => !declarationOf(name)?.metric.labelNames.includes(label)).map((label) => [name, label]),
  );
  expect(strangers).toEqual([]);
});

test('a row with a metric that is off by default names a flag that switches it on', () => {
  const rows = page.split('\n').filter((line) => line.startsWith('|'));
  const unswitched = rows.flatMap((row) =>
    metricsIn(row).filter(({ name }) => {
      const collector = declarationOf(name)?.collector;
      if (collector?.optIn !== true) return false;
      return ![collector.enabledFlag, ...(collector.impliedBy ?? [])].some((flag) => flagsIn(row).includes(flag.name));
    }),
  );
  expect(unswitched).toEqual([]);
});

test.each([
  ['class', CLASS_NAMES],
  ['process-detail', PROCESS_PARTS],
])("the values of the report's --%s exist", (flag, known) => {
  const values = page.match(new RegExp(`(?<=--${flag}=)[a-z,]+`, 'g'))?.flatMap((list) => list.split(',')) ?? [];
  expect(values.length).toBeGreaterThan(0);
  expect(known).toEqual(expect.arrayContaining(values));
});
