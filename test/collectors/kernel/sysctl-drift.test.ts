import { expect, test } from 'vitest';
import { sysctlDrift } from '../../../src/collectors/kernel/sysctl-drift.js';
import { enabledCollectors } from '../../../src/metrics/collector.js';
import { agentOn, collect, settingsFrom } from '../../support/collect.js';
import { fakeHost, folder, lines, tempFile } from '../../support/fake-host.js';

const tree = folder('/proc/sys', {
  'vm/swappiness': 60,
  'kernel/core_pattern': '|/bin/handler --token=actual',
  'net/ipv4/tcp_rmem': '4096\t131072\t6291456',
  'net/ipv4/tcp_fastopen': 1027,
  'net/ipv4/ip_local_reserved_ports': '',
  'net/ipv4/conf/eth0.100/rp_filter': 2,
});

const expecting = (...pairs: string[]) => pairs.map((pair) => `--collector.sysctl_drift.expect=${pair}`);

function configFile(...entries: string[]): string[] {
  const text = lines('collector.sysctl_drift.expect:', ...entries.map((entry) => `  ${entry}`));
  return [`--config.file=${tempFile(text, 'agent.yml')}`];
}

test('expected values in the config file switch the collector on, and only they do', () => {
  const enabledWith = (args: string[]) => enabledCollectors([sysctlDrift], settingsFrom(args, [sysctlDrift]));
  expect(enabledWith(configFile('vm.swappiness: 10'))).toEqual([sysctlDrift]);
  expect(enabledWith([])).toEqual([]);
});

test('white space, hexadecimal, an empty value and a dot in an interface are no drift', async () => {
  const args = configFile(
    'net.ipv4.tcp_rmem: 4096   131072 6291456',
    'net.ipv4.tcp_fastopen: 0x403',
    'net.ipv4.ip_local_reserved_ports: ""',
    'net.ipv4.conf.eth0.100.rp_filter: 2',
  );
  expect((await collect(sysctlDrift, tree, args)).series).toEqual({
    'sysinfo_sysctl_drift{expected="4096 131072 6291456",name="net.ipv4.tcp_rmem"}': 0,
    'sysinfo_sysctl_drift{expected="0x403",name="net.ipv4.tcp_fastopen"}': 0,
    'sysinfo_sysctl_drift{name="net.ipv4.ip_local_reserved_ports"}': 0,
    'sysinfo_sysctl_drift{expected="2",name="net.ipv4.conf.eth0.100.rp_filter"}': 0,
  });
});

test('a drift shows with the actual value, and ends when the value is put right', async () => {
  const host = fakeHost(tree);
  const agent = agentOn([sysctlDrift], host, expecting('vm.swappiness=10'));
  expect((await agent.collect()).series).toEqual({
    'sysinfo_sysctl_drift{expected="10",name="vm.swappiness"}': 1,
    'sysinfo_sysctl_drift_info{actual="60",name="vm.swappiness"}': 1,
  });
  host.write({ '/proc/sys/vm/swappiness': 10 });
  expect((await agent.collect()).series).toEqual({ 'sysinfo_sysctl_drift{expected="10",name="vm.swappiness"}': 0 });
});

test('a missing key, or a folder, is drift', async () => {
  expect((await collect(sysctlDrift, tree, expecting('vm.swapiness=60', 'net.ipv4='))).series).toEqual({
    'sysinfo_sysctl_drift{expected="60",name="vm.swapiness"}': 1,
    'sysinfo_sysctl_drift{name="net.ipv4"}': 1,
  });
});

test("a core handler's arguments are compared, but not shown", async () => {
  const { series } = await collect(sysctlDrift, tree, expecting('kernel.core_pattern=|/bin/handler --token=wanted'));
  expect(series).toEqual({
    'sysinfo_sysctl_drift{expected="|/bin/handler",name="kernel.core_pattern"}': 1,
    'sysinfo_sysctl_drift_info{actual="|/bin/handler",name="kernel.core_pattern"}': 1,
  });
});

test.each([
  ['vm/../../version: 1', /is not a sysctl name/],
  ['net.ipv4.tcp_fastopen_key: 0123', /holds a secret, which the agent does not read$/],
  ['net.ipv4.tcp_rmem: [1, 2, 3]', /must be a single value/],
  [`vm.a: ${'1'.repeat(1025)}`, /longer than 1024 characters/],
])('a bad entry is refused with its file, line and cause: %#', (entry, cause) => {
  const load = () => settingsFrom(configFile('vm.swappiness: 10', entry), [sysctlDrift]);
  expect(load).toThrow(/agent\.yml:3: /);
  expect(load).toThrow(cause);
});

test('more than 1,000 entries are refused', () => {
  const args = expecting(...Array.from({ length: 1001 }, (_, index) => `vm.key${index}=1`));
  expect(() => sysctlDrift.create(settingsFrom(args, [sysctlDrift]))).toThrow('more than 1000 entries');
});
