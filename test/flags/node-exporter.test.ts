import { expect, it } from 'vitest';
import { agentFlags } from '../../src/flags/all.js';
import { compatibilityFlags, reportIgnoredFlags } from '../../src/flags/node-exporter.js';
import { flagsByName } from '../../src/config/settings.js';
import { createLogger } from '../../src/log/logger.js';
import { settingsFrom } from '../support/collect.js';

function logOf(...args: string[]): string[] {
  const lines: string[] = [];
  const logger = createLogger({ level: 'info', format: 'logfmt', write: (line) => lines.push(line) });
  reportIgnoredFlags(settingsFrom(args), logger);
  return lines;
}

it('is silent about flags that tune Go, or tune or switch off a collector that is lacking', () => {
  const tuning = [
    '--collector.systemd.unit-include',
    '.+',
    '--collector.perf.tracepoint=a',
    '--collector.systemd.private',
  ];
  expect(logOf('--runtime.gomaxprocs=2', '--no-collector.wifi', '--no-collector.netdev.netlink', ...tuning)).toEqual(
    [],
  );
});

it.each([
  'diskstats.ignored-devices=x',
  'filesystem.ignored-fs-types=x',
  'filesystem.ignored-mount-points=x',
  'filesystem.mount-timeout=5s',
  'filesystem.stat-workers=4',
  'netdev.device-blacklist=x',
  'netdev.device-whitelist=x',
  'qdisk.device-exclude=x',
  'systemd.unit-whitelist=x',
])("takes --collector.%s, which node_exporter's help does not show", (flag) => {
  expect(logOf(`--collector.${flag}`)).toEqual([]);
});

it('warns once for each lacking collector that is switched on', () => {
  expect(logOf('--collector.ntp', '--collector.runit', '--collector.ntp', '--collector.cpu')).toEqual([
    expect.stringMatching(/level=WARN .* collector=ntp\n/),
    expect.stringMatching(/level=WARN .* collector=runit\n/),
  ]);
});

it('still refuses a flag that node_exporter does not have either', () => {
  expect(() => logOf('--collector.systemd.unit-inclde=x')).toThrow('did you mean --collector.systemd.unit-include?');
});

it('hides no flag that has an effect', () => {
  const effective = flagsByName(agentFlags.filter((flag) => !compatibilityFlags.includes(flag)));
  expect(compatibilityFlags.filter(({ name }) => effective.has(name))).toEqual([]);
});
