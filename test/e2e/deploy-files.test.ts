import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readCheckout } from '../support/dashboards.js';
import { tempFile } from '../support/fake-host.js';
import { AGENT_BIN, CHECKOUT } from '../support/processes.js';

const unit = readCheckout('deploy/systemd/sysinfo-exporter.service');

/** It warns of a bad line and still exits with 0, so its silence counts too. It also wants the command to exist. */
function verify(text: string) {
  const file = tempFile(text.replaceAll('=sysinfo-exporter ', `=${AGENT_BIN} `), 'sysinfo-exporter.service');
  const { status, stdout, stderr } = spawnSync('systemd-analyze', ['verify', '--man=no', file], { encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

test('systemd-analyze verify accepts the unit', () => {
  expect(verify(unit)).toEqual({ status: 0, output: '' });
  expect(verify(unit.replace('ProtectSystem=', 'ProtectSistem=')).output).toContain('ProtectSistem');
});

test("the unit's sandbox neither stops the agent nor hides the host from it", () => {
  expect(unit).toMatch(/^SystemCallFilter=.* adjtimex clock_adjtime$/m);
  expect(unit).not.toMatch(
    /^(MemoryDenyWriteExecute|DynamicUser|Private\w+|ProcSubset|Protect(Clock|Proc|Hostname|KernelModules))=|^ProtectHome=(?!read-only)/m,
  );
});

test("the Compose file's flags, files and Prometheus config are valid", () => {
  const { agent, prometheus, grafana } = parse(readCheckout('deploy/compose.yaml')).services;
  expect(spawnSync(AGENT_BIN, ['check-config', ...agent.command], { encoding: 'utf8' }).stdout).toContain('is valid');
  const sources = [...prometheus.volumes, ...grafana.volumes].map((volume: string) => volume.split(':')[0] ?? '');
  expect(sources.filter((source) => !existsSync(join(CHECKOUT, 'deploy', source)))).toEqual([]);
  const config = join(CHECKOUT, 'deploy/compose/prometheus.yml');
  expect(execFileSync('promtool', ['check', 'config', config], { encoding: 'utf8' })).toMatch(/\d+ rules found/);
});
