import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { VERSION } from '../src/version.js';
import { readCheckout } from './support/dashboards.js';

test('the command, the npm package and the chart have one version', () => {
  expect(JSON.parse(readCheckout('package.json')).version).toBe(VERSION);
  expect(parse(readCheckout('helm/sysinfo-exporter/Chart.yaml')).appVersion).toBe(VERSION);
});
