// Made-up series for `promtool test rules`.
import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { tempFile } from './fake-host.js';

/** In promtool's notation, a value a minute for two hours. A number stays as it is. */
export type Series = Record<string, string | number>;

export const AGENT = 'sysinfo_exporter_build_info';

/** The series of one agent, with its target's labels. */
export function inputSeries(series: Series, target: Record<string, string>) {
  const labels = Object.entries(target).map(([label, value]) => `${label}="${value}"`);
  return Object.entries({ [AGENT]: 1, ...series }).map(([key, values]) => ({
    series: key.endsWith('}') ? `${key.slice(0, -1)},${labels}}` : `${key}{${labels}}`,
    values: typeof values === 'number' ? `${values}+0x120` : values,
  }));
}

export function filesystem(fields: Series, fstype = 'ext4'): Series {
  const named = Object.entries({ readonly: 0, ...fields });
  return Object.fromEntries(
    named.map(([field, values]) => [`node_filesystem_${field}{mountpoint="/srv",fstype="${fstype}"}`, values]),
  );
}

export function expectPromtoolToPass(tests: object[], ruleFiles: string[] = []): void {
  const file = tempFile(JSON.stringify({ rule_files: ruleFiles, evaluation_interval: '1m', tests }));
  const { status, stdout, stderr } = spawnSync('promtool', ['test', 'rules', file], { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
}
