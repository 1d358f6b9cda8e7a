import { expect, test } from 'vitest';
import { allMetrics } from '../../scripts/declarations.js';
import { agentFlags } from '../../src/flags/all.js';
import { collectors } from '../../src/collectors/index.js';
import { environmentName } from '../../src/config/environment.js';
import { Settings } from '../../src/config/settings.js';

const repeated = (names: string[]) => names.filter((name, index) => names.indexOf(name) !== index);

test('no two collectors, flags or variables have one name', () => {
  expect(repeated(collectors.map(({ name }) => name))).toEqual([]);
  expect(repeated(agentFlags.flatMap(({ name, aliases = [] }) => [name, ...aliases]))).toEqual([]);
  expect(repeated(agentFlags.map(environmentName))).toEqual([]);
});

test("every flag's default is one that it accepts", () => {
  for (const flag of agentFlags) expect(() => new Settings().get(flag), flag.name).not.toThrow();
});

test('every metric has a valid name, distinct valid labels and help', () => {
  for (const { name, labelNames, help } of allMetrics) {
    expect(name).toMatch(/^[a-z<][\w<>]*$/);
    expect(
      labelNames.filter((label) => !/^[a-zA-Z<][\w<>]*$/.test(label)),
      name,
    ).toEqual([]);
    expect(repeated([...labelNames]), name).toEqual([]);
    expect(help, name).not.toBe('');
  }
});

test("our own names follow Prometheus's conventions", () => {
  for (const { name, type, labelNames } of allMetrics.filter((metric) => metric.name.startsWith('sysinfo_'))) {
    expect(name.endsWith('_total'), name).toBe(type === 'counter');
    expect(name).not.toMatch(/[A-Z]|_(count|sum|bucket)$|_(ms|millis|milliseconds|kb|kilobytes|percent|days)(_|$)/);
    expect(
      labelNames.filter((label) => ['job', 'instance', 'le', 'quantile'].includes(label)),
      name,
    ).toEqual([]);
  }
});
